package source

import (
	"cmp"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
)

// This file parses the lists of JSON, Python, NumPy, MATLAB, OPL and MiniZinc, by what they have in common.

// list is what stands between two brackets, or the whole text.
type list struct {
	name    string // what it is assigned to, or its key
	opener  byte
	line    int
	rows    []grid.Row // its own values, as its lines, semicolons or bars part them
	label   grid.Cell  // an object's first text
	inner   []*list
	wrapped bool // a line of values ends in a comma, so lines need not be rows
	parted  bool // it has a semicolon or a bar
}

// bracketed is a text's lists, and its named numbers.
type bracketed struct {
	top             *list
	scalars, deeper []grid.Row // a name and a number each; only the first can be the size
	inside, outside int        // how many unnamed numbers there are, within brackets and without
	problem         string
	problemLine     int
}

// listScanner is the state of parsing.
type listScanner struct {
	bracketed
	open      []*list
	line      int
	word      string // the last one, whose part the next token decides
	quoted    bool
	lastWord  []string // by depth: the last one before any brackets
	name      string   // of the next value
	items     int
	newRow    bool
	continued bool // the last token was a comma
}

const deepestList = 32

func parseLists(text string) bracketed {
	s := &listScanner{line: 1, lastWord: make([]string, deepestList+1)}
	s.top = &list{line: 1}
	s.open = []*list{s.top}
	for text != "" && s.problem == "" {
		text = text[s.scan(text):]
	}
	s.endWord()
	if last := s.current(); last != s.top && s.problem == "" {
		s.fail(last.line, "a bracket is not closed")
	}
	return s.bracketed
}

func (s *listScanner) current() *list { return s.open[len(s.open)-1] }

func (s *listScanner) fail(line int, problem string) { s.problemLine, s.problem = line, problem }

// scan takes one token, and returns its length.
func (s *listScanner) scan(text string) int {
	switch c := text[0]; {
	case isComment(text):
		return lengthBefore(text, "\n")
	case strings.HasPrefix(text, "/*"):
		length := min(lengthBefore(text, "*/")+2, len(text))
		s.line += strings.Count(text[:length], "\n")
		return length
	case c == '"' || c == '\'':
		end := 1 + strings.IndexAny(text[1:], string(c)+"\n")
		if end == 0 || text[end] == '\n' {
			return 1 // an apostrophe
		}
		s.takeWord(text[1:end], true)
		return end + 1
	case strings.IndexByte(punctuation, c) >= 0:
		s.punctuate(c)
		return 1
	}
	length := strings.IndexAny(text, punctuation+`"'#%`)
	if length < 0 {
		length = len(text)
	}
	s.takeWord(text[:length], false)
	return length
}

const punctuation = " \t\n,;|=:[](){}"

func lengthBefore(text, end string) int {
	before, _, _ := strings.Cut(text, end)
	return len(before)
}

func (s *listScanner) takeWord(word string, quoted bool) {
	s.endWord()
	s.word, s.quoted = word, quoted
	s.lastWord[len(s.open)-1] = word
	s.continued = false
}

func (s *listScanner) punctuate(c byte) {
	switch c {
	case ' ', '\t':
		return
	case '=', ':':
		s.name = s.lastWord[len(s.open)-1]
		s.word = ""
		return
	case '[', '(', '{':
		s.enter(c)
		return
	}
	s.endWord()
	l := s.current()
	switch c {
	case ',':
		s.continued = true
	case '\n':
		s.line++
		l.wrapped = l.wrapped || s.continued && !l.parted
		s.newRow = s.newRow || !s.continued || !l.parted
	case ';', '|':
		l.parted = true
		s.newRow = true
		s.continued = false
		s.name = ""
	default:
		s.leave()
	}
}

// enter passes a name on through calls such as np.array( ), whose own word is no value.
func (s *listScanner) enter(opener byte) {
	if opener == '(' && !grid.Typed(s.word, 0, 0).IsValue() || s.current() == s.top {
		s.word = ""
	}
	s.endWord()
	if len(s.open) > deepestList {
		s.fail(s.line, "the brackets are nested too deeply")
		return
	}
	l := &list{name: s.name, opener: opener, line: s.line}
	s.current().inner = append(s.current().inner, l)
	s.open = append(s.open, l)
	s.name = ""
	s.newRow = true
	s.continued = false
	s.tally()
}

func (s *listScanner) leave() {
	if s.current() != s.top {
		s.open = s.open[:len(s.open)-1]
	}
	s.name = ""
	s.continued = false
}

func (s *listScanner) tally() {
	s.items++
	if s.items > maxCells {
		s.fail(s.line, "the file exceeds the limit on processing times")
	}
}

// endWord files the last word as a value.
func (s *listScanner) endWord() {
	text, name := s.word, s.name
	l := s.current()
	if text == "" {
		return
	}
	s.word = ""
	s.name = ""
	cell := grid.Typed(text, s.line, 1)
	switch {
	case name != "" && cell.IsValue():
		s.addScalar(name, cell)
	case s.quoted && cell.IsWord() && (name != "" || l.opener == '{'):
		l.label = cmp.Or(l.label, cell)
		s.tally()
	case l == s.top && cell.IsValue():
		s.outside++
	case l != s.top && name == "":
		s.addValue(cell)
	}
}

func (s *listScanner) addScalar(name string, value grid.Cell) {
	scalar := grid.Row{Line: s.line, Cells: []grid.Cell{word(name, s.line), value}}
	if len(s.open) <= 2 {
		s.scalars = append(s.scalars, scalar)
	} else {
		s.deeper = append(s.deeper, scalar)
	}
	s.tally()
}

func (s *listScanner) addValue(cell grid.Cell) {
	l := s.current()
	if s.newRow || l.rows == nil {
		l.rows = append(l.rows, grid.Row{Line: s.line})
		s.newRow = false
	}
	last := &l.rows[len(l.rows)-1]
	cell.Column = int32(len(last.Cells) + 1)
	last.Cells = append(last.Cells, cell)
	if cell.IsValue() {
		s.inside++
	}
	s.tally()
}
