package source

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/solver"
)

// node is a JSON value that remembers its line.
type node struct {
	key    string
	line   int
	place  int         // in the array that holds it
	opener json.Delim  // '{' or '[', or 0 for a single value
	cells  []grid.Cell // that value, or those in an array
	inner  []*node     // an object's members, or the arrays and objects in an array
}

func (n *node) isObject() bool { return n.opener == '{' }

func (n *node) isList() bool { return n.opener == '[' && n.inner == nil }

func (n *node) isNull() bool { return n.opener == 0 && n.cells[0].IsBlank() }

// holdsOnly reports whether n has members, and all pass a test.
func (n *node) holdsOnly(passes func(*node) bool) bool {
	return n.inner != nil && n.cells == nil && !slices.ContainsFunc(n.inner, func(m *node) bool { return !passes(m) })
}

func (n *node) member(key string) *node {
	if k := slices.IndexFunc(n.inner, func(m *node) bool { return m.key == key && !m.isNull() }); k >= 0 {
		return n.inner[k]
	}
	return nil
}

// nestedText writes lists of lists as JSON does.
func (n *node) nestedText() string {
	parts := grid.Texts(n.cells)
	for _, inner := range n.inner {
		parts = append(parts, inner.nestedText())
	}
	return "[" + strings.Join(parts, ",") + "]"
}

// allCells returns every value within n.
func (n *node) allCells() []grid.Cell {
	cells := slices.Clone(n.cells)
	for _, inner := range n.inner {
		cells = append(cells, inner.allCells()...)
	}
	return cells
}

// treeParser builds nodes from a text that is valid JSON.
type treeParser struct {
	*reader
	decoder             *json.Decoder
	text                string
	offset, line, items int
}

func (p *reader) parseJSON(text string) (*node, error) {
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(text), new(json.RawMessage)); errors.As(err, &syntax) {
		line := 1 + strings.Count(text[:min(int(syntax.Offset), len(text))], "\n")
		return nil, p.Errorf(line, "this is not valid JSON: %w", err)
	}
	t := &treeParser{reader: p, decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: 1}
	t.decoder.UseNumber()
	root := &node{}
	return root, t.fill(root, t.next(), 0)
}

func (t *treeParser) next() json.Token {
	token, _ := t.decoder.Token() // the text is valid
	end := int(t.decoder.InputOffset())
	t.line += strings.Count(t.text[t.offset:end], "\n")
	t.offset = end
	t.items++
	return token
}

func (t *treeParser) cell(token json.Token, column int) grid.Cell {
	switch value := token.(type) {
	case nil:
		return grid.Typed("", t.line, column)
	case json.Number:
		cell := grid.Typed(string(value), t.line, column)
		cell.Marks = grid.Stored
		return cell
	case string:
		return grid.Typed(value, t.line, column)
	}
	return grid.Typed(fmt.Sprint(token), t.line, column)
}

func (t *treeParser) fill(n *node, token json.Token, depth int) error {
	n.line = cmp.Or(n.line, t.line)
	if n.opener, _ = token.(json.Delim); n.opener == 0 {
		n.cells = []grid.Cell{t.cell(token, 1)}
		return nil
	}
	keys := map[string]bool{}
	for t.decoder.More() {
		if depth > deepestList || t.items > maxCells+solver.MaxSetups {
			return t.Errorf(t.line, "the file exceeds the limit on processing times, or is nested too deeply")
		}
		token := t.next()
		if _, opens := token.(json.Delim); !opens && !n.isObject() {
			n.cells = append(n.cells, t.cell(token, len(n.cells)+1))
			continue
		}
		inner := &node{line: t.line, place: len(n.cells) + len(n.inner)}
		if n.isObject() {
			if inner.key = fmt.Sprint(token); keys[inner.key] {
				return t.Errorf(t.line, "%.40q appears twice", inner.key)
			}
			keys[inner.key] = true
			token = t.next()
		}
		if err := t.fill(inner, token, depth+1); err != nil {
			return err
		}
		n.inner = append(n.inner, inner)
	}
	t.next()
	return nil
}
