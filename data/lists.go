package data

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
	"github.com/seqmine/seqmine/solver"
)

var (
	// looksLikeLists finds brackets at the start or after a name, or two rows of numbers after keys.
	looksLikeLists = regexp.MustCompile("\\A(?:\\s*(?://|#|%|```|/\\*).*\\n)*\\s*(?:\\{|\\[\\s*[-\\d\\[({|])" +
		`|(?m)^[^,\n]*=\s*(?:[\w.]+\([^\n]*)?[\[{]|(?:^[^,;\t\n=:]+(?:= *|: +)\d[\d.]*(?:[,;]? +[\d.]+|[,;\t][\d.]+)+[ ;,]*\n+){2}`)
	startsRecords = regexp.MustCompile(`\A\s*\[\s*\{`)
	jsonPreamble  = regexp.MustCompile("\\A(?:\\s*(?://|#|```).*\\n)*\\s*")
)

// node is a word or a list, in any of the languages that write lists in brackets.
type node struct {
	sheet.Cell
	key    string
	items  []*node
	isList bool
}

func (n *node) isFlat() bool {
	return n.isList && !slices.ContainsFunc(n.items, func(item *node) bool { return item.isList })
}

func (n *node) isObject() bool { return len(n.items) > 0 && n.items[0].key != "" }

// only unwraps a list that holds nothing but a list with no name.
func (n *node) only() *node {
	if len(n.items) == 1 && n.items[0].isList && n.items[0].key == "" && !n.items[0].isObject() {
		return n.items[0].only()
	}
	return n
}

func (n *node) texts() []string { return mapped(n.items, func(item *node) string { return item.Text }) }

// listParser takes tokens off the front of a text.
type listParser struct {
	*reader
	rest  string
	at    sheet.Cell
	words int
}

func (r *reader) parseLists(text, file string) *node {
	p := listParser{reader: r, rest: text, at: (&sheet.Sheet{File: file, Separator: ','}).At(1)}
	return p.list(0)
}

// next returns "" at the end, and " " for a comment. It passes over commas.
func (p *listParser) next() string {
	p.rest = strings.TrimLeft(p.rest, " \t,")
	length := 1
	switch {
	case p.rest == "":
		return ""
	case strings.HasPrefix(p.rest, "/*"):
		comment, rest, _ := strings.Cut(p.rest, "*/")
		p.at.Line, p.rest = p.at.Line+int32(strings.Count(comment, "\n")), rest
		return " "
	case strings.IndexByte("#%`", p.rest[0]) >= 0 || strings.HasPrefix(p.rest, "//"):
		comment, _, _ := strings.Cut(p.rest, "\n")
		p.rest = p.rest[len(comment):]
		return " "
	case p.rest[0] == '"' || p.rest[0] == '\'':
		for ; length < len(p.rest) && p.rest[length] != p.rest[0] && p.rest[length] != '\n'; length++ {
			if p.rest[length] == '\\' {
				length++
			}
		}
		length = min(length+1, len(p.rest))
	default:
		if length = strings.IndexAny(p.rest, " \t\n,;|=:()[]{}"); length < 0 {
			length = len(p.rest)
		}
	}
	token := p.rest[:max(length, 1)]
	p.rest = p.rest[len(token):]
	return token
}

// list reads up to a closing bracket. Semicolons, bars and line ends part a list of numbers into rows, and at the top they end a statement.
func (p *listParser) list(depth int) *node {
	const deepest, mostWords = 20, 2 * solver.MaxTimes
	whole := &node{Cell: p.at, isList: true}
	var key string
	var row []*node
	var rows [][]*node
	isParted, hasCommas := false, false
	endRow := func() {
		if row != nil {
			row[0].key, rows = cmp.Or(row[0].key, key), append(rows, row)
			row, key = nil, ""
		}
	}
	for token := p.next(); ; token = p.next() {
		switch token {
		case " ":
		case "", ")", "]", "}":
			if (token == "") != (depth == 0) {
				p.Refuse(whole.Cell, "a bracket is not closed, or not opened")
			}
			endRow()
			whole.items = p.itemsOf(rows, depth == 0 || isParted || !hasCommas)
			return whole
		case "\n", ";", "|":
			if token == "\n" {
				p.at.Line++
			}
			isParted = isParted || token != "\n"
			endRow()
		case "=", ":":
			if last := len(row) - 1; last >= 0 {
				name := row[last].Text
				if from := slices.IndexFunc(row, func(n *node) bool { return n.isList }); depth == 0 && key == "" && from > 0 {
					name, last = row[from-1].Text, 0 // as in "int p[4][3]"
				} else if depth == 0 && key == "" {
					name, last = strings.Join((&node{items: row}).texts(), " "), 0
				}
				row = row[:last]
				if len(row) == 0 {
					row = nil
				}
				endRow()
				key = name
			}
		case "(", "[", "{":
			if depth == deepest {
				p.Refuse(p.at, "the lists exceed the limit of %d within each other", deepest)
			}
			row = append(row, p.list(depth+1))
		default:
			if p.words++; p.words > mostWords {
				p.Refuse(p.at, "the file exceeds the limit of %d numbers", mostWords)
			}
			if token == "null" || token == "None" || token[0] == '"' && json.Unmarshal([]byte(token), &token) != nil {
				token = ""
			}
			row, hasCommas = append(row, &node{Cell: p.typed(p.at, strings.Trim(token, "'"))}), hasCommas || strings.HasPrefix(p.rest, ",\n")
		}
	}
}

// itemsOf makes an item of each row that has a key, or of every row of numbers if rows count.
func (p *listParser) itemsOf(rows [][]*node, rowsCount bool) (items []*node) {
	for _, row := range rows {
		key, last := row[0].key, row[len(row)-1]
		switch isCall := len(row) == 2 && !row[0].isList && last.isList && row[0].Kind == sheet.Text; {
		case isCall && slices.ContainsFunc(last.items, func(n *node) bool { return n.isList }): // as in np.array([…], dtype=int)
			isArray2d := row[0].Text == "array2d"
			last = last.items[slices.IndexFunc(last.items, func(n *node) bool { return n.isList })]
			if isArray2d && last.isFlat() { // its rows are its lines
				last.items = p.itemsOf(slices.Collect(chunksByLine(last.items)), true)
			}
			last.key, items = key, append(items, last)
		case len(row) > 1 && (key != "" || rowsCount && len(rows) > 1 && !last.isList):
			row[0].key = ""
			items = append(items, &node{Cell: p.typed(row[0].Cell, ""), key: key, items: row, isList: true})
		default:
			items = append(items, row...)
		}
	}
	return items
}

// readLists reads JSON, and the matrices and rows of Python, MATLAB, OPL, MiniZinc and the like.
func (r *reader) readLists(text string) []*draft {
	preamble := jsonPreamble.FindString(text)
	body, firstLine := strings.TrimRight(text[len(preamble):], "` \t\n"), 1+strings.Count(preamble, "\n")
	if strings.HasPrefix(body, "{") && hasTimesKey.MatchString(body) {
		var members map[string]json.RawMessage
		if err, isBroken := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(body), &members)); isBroken {
			r.Refuse(r.top.Sheet.At(firstLine+strings.Count(body[:err.Offset], "\n")), "this is not JSON: %v", err)
		}
		if slices.ContainsFunc(slices.Collect(maps.Keys(members)), func(key string) bool { return sheet.Key(key) == "times" }) {
			return []*draft{r.readJSON(body, firstLine)}
		}
	}
	root := r.parseLists(text, r.made.File).only()
	hasMatrix := func(shop *node) bool {
		return shop.isObject() && slices.ContainsFunc(shop.items, func(m *node) bool { return m.isList && !m.isFlat() && !m.items[0].isObject() })
	}
	if len(root.items) > 1 && all(root.items, hasMatrix) {
		r.Refuse(root.items[1].Cell, "this is a list of several shops; give each a file of its own")
	}
	if len(root.items) == 1 && root.items[0].key == "" && root.items[0].isObject() && !startsRecords.MatchString(body) {
		root = root.items[0]
	} else if !slices.ContainsFunc(root.items, func(n *node) bool { return n.key != "" }) {
		root = &node{items: []*node{root}}
	}
	return r.readMembers(root.items)
}

var hasTimesKey = regexp.MustCompile(`(?i)"times"\s*:`)

// readMembers makes a table of each matrix and each list of objects. Flat lists go by job or, if there are only those, are a table's rows.
func (r *reader) readMembers(members []*node) []*draft {
	var sheets []*sheet.Sheet
	var flat []*node
	var name string
	for _, m := range members {
		key := cmp.Or(m.key, fmt.Sprint("line ", m.Line))
		switch {
		case !m.isList && !m.IsValue():
			name = cmp.Or(name, map[string]string{"name": m.Text}[m.key])
		case r.isDropped(m.Cell, "key", key) || !m.isList && r.takesSize(m.Cell, key):
		case sheet.ParseHeading(key).Is(sheet.Remark | sheet.Answer):
			r.leaveOut(m.Cell, fmt.Sprintf("the key %.40q", key), "no plan needs it")
		case !m.isList || m.isObject():
			r.askAbout(m.Cell, "key", key, choicesFor(key))
		case m.isFlat():
			flat = append(flat, m)
		case m.items[0].isObject():
			sheets = append(sheets, r.recordSheet(m, r.made.File))
		default:
			sheets = append(sheets, r.matrixSheet(m.key, m.items))
		}
	}
	if sheets == nil {
		sheets, flat = append(sheets, r.matrixSheet("", flat)), nil
	}
	drafts := r.readTables(sheets)
	drafts[0].Name = name
	for _, list := range flat {
		if slices.ContainsFunc(list.items, func(n *node) bool { return n.IsValue() }) &&
			!r.takesList(drafts[0], list.Cell, list.key, mapped(list.items, func(n *node) float64 { return r.amount(n.Cell, sheet.Heading{Meaning: sheet.Due}) })) {
			r.askAbout(list.Cell, "list", list.key, choicesFor(list.key, "due", "release", "weight"))
		}
	}
	return drafts
}

// matrixSheet has a row for each list, after its key if it has one. Pairs in brackets of their own become cells of the row.
func (r *reader) matrixSheet(name string, lists []*node) *sheet.Sheet {
	s := &sheet.Sheet{File: r.made.File, Name: name, Separator: ',', IsOneTable: true}
	for _, list := range lists {
		var texts []string
		if list.key != "" {
			texts = append(texts, list.key)
		}
		for _, item := range list.items {
			if item.isList && (!item.isFlat() || len(item.items) != 2 || item.isObject()) {
				r.Refuse(item.Cell, `these lists are too deep for a matrix; for stations, write a shop in JSON, with "times"`)
			}
			texts = append(texts, append(item.texts(), item.Text)[:max(len(item.items), 1)]...)
		}
		if texts == nil {
			r.Refuse(list.Cell, "a row of the matrix is no list, or an empty one")
		}
		s.Rows = append(s.Rows, sheet.Row{Line: int(list.Line), Texts: texts})
	}
	return s
}

// recordSheet has a row for each object, under the keys. A list of times in each becomes columns of its own.
func (r *reader) recordSheet(list *node, file string) *sheet.Sheet {
	s := &sheet.Sheet{File: file, Name: list.key, Separator: ',', IsOneTable: true, Rows: []sheet.Row{{Line: int(list.Line)}}}
	header, places := &s.Rows[0].Texts, map[string]int{}
	stem := map[bool]string{false: "M", true: "J"}[slices.ContainsFunc(sheet.Words(list.key), func(word string) bool {
		return sheet.ParseHeading(word).Is(sheet.Machine | sheet.Station)
	})]
	for _, record := range list.items {
		var texts []string
		set := func(key, text string) {
			if _, isKnown := places[key]; !isKnown {
				places[key], *header = len(*header), append(*header, key)
			}
			texts = append(texts, make([]string, len(*header)-len(texts))...)
			texts[places[key]] = text
		}
		for _, m := range record.items {
			if m.isFlat() && sheet.ParseHeading(m.key).Is(sheet.Time) {
				for k, item := range m.items {
					set(fmt.Sprint(stem, k+1), item.Text)
				}
			} else {
				set(m.key, m.String())
			}
		}
		if s.Rows = append(s.Rows, sheet.Row{Line: int(record.Line), Texts: texts}); len(*header) > 2*solver.MaxJobs || texts == nil {
			r.Refuse(record.Cell, "this is no object, or the objects have too many keys")
		}
		header = &s.Rows[0].Texts
	}
	for k := range s.Rows {
		s.Rows[k].Texts = append(s.Rows[k].Texts, make([]string, len(*header)-len(s.Rows[k].Texts))...)
	}
	return s
}

// String writes a list as JSON would.
func (n *node) String() string {
	if n.isList {
		return "[" + strings.Join(mapped(n.items, (*node).String), ",") + "]"
	}
	return n.Text
}

func chunksByLine(items []*node) iter.Seq[[]*node] {
	length := slices.IndexFunc(items, func(n *node) bool { return n.Line != items[0].Line })
	return slices.Chunk(items, max(length, 1))
}
