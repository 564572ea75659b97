package oeis

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// ReadTerms returns the first n terms in a file of one sequence: a b-file, an entry in the OEIS's
// internal format (.seq) or its JSON, or a list as people paste it. Errors call r file.
func ReadTerms(r io.Reader, file string, n int) (Sequence, error) {
	l, err := newLines(r, file)
	if err != nil {
		return Sequence{}, err
	}
	var head []string
	for len(head) < 2 {
		line, err := l.nextUncommented()
		if err == io.EOF {
			break
		} else if err != nil {
			return Sequence{}, err
		}
		head = append(head, line.text)
		l.held = append(l.held, line)
	}
	if len(head) == 0 {
		return Sequence{}, fmt.Errorf("%s: the file holds no terms", file)
	}
	l.replay()
	return readerFor(head)(l, n)
}

var (
	entryStart  = regexp.MustCompile(`^(?:%[A-Za-z] A\d{6}|Search: )`)
	jsonStart   = regexp.MustCompile(`^(?:\[\s*(?:\{|$)|\{\s*(?:"|$))`)
	indexedLine = regexp.MustCompile(`^-?\d+(?:\s+|\s*[,;]\s*)[^\s,;]+$`)
	bFileTitle  = regexp.MustCompile(`(?i)^"?n"?[\s,;]+"?a\(n\)"?$`)
)

// readerFor goes by a file's first two lines.
func readerFor(head []string) func(l *lines, n int) (Sequence, error) {
	first, last := head[0], head[len(head)-1]
	isJSON := jsonStart.MatchString(first) && (len(first) > 1 || strings.ContainsAny(last, `{"`))
	// A lone "8,7" is two terms, but a lone "1 8" is a b-file.
	isIndexed := indexedLine.MatchString(first) && (len(head) > 1 || !strings.ContainsAny(first, ",;"))
	switch {
	case strings.HasPrefix(first, "version https://git-lfs"):
		return refuse("this is a Git LFS pointer, not the file itself; run `git lfs pull`")
	case strings.HasPrefix(first, "<") && !strings.HasPrefix(first, "<|"):
		return refuse("this is a web page; save the b-file, or the entry as text or JSON")
	case entryStart.MatchString(first):
		return readEntry
	case isJSON:
		return readJSON
	case isIndexed || bFileTitle.MatchString(first):
		return readIndexed
	}
	return readPasted
}

func refuse(cause string) func(*lines, int) (Sequence, error) {
	return func(l *lines, _ int) (Sequence, error) {
		return Sequence{}, fmt.Errorf("%s:1: %s", l.file, cause)
	}
}

// termList gathers checked terms, up to a number.
type termList struct {
	*lines
	terms  []string
	wanted int
}

func (t *termList) isFull() bool { return len(t.terms) >= t.wanted }

func (t *termList) add(terms ...string) error {
	for _, term := range terms {
		if t.isFull() {
			break
		}
		if cause, err := t.checkTerm([]byte(term)); err != nil {
			return err
		} else if cause != "" {
			return t.errorf("%s", cause)
		}
		t.terms = append(t.terms, term)
	}
	return nil
}

func (t *termList) sequence() (Sequence, error) {
	if len(t.terms) == 0 {
		return Sequence{}, fmt.Errorf("%s: the file holds no terms", t.file)
	}
	return Sequence{Terms: strings.Join(t.terms, ",")}, nil
}

var (
	pastedPrefix = regexp.MustCompile(`^(?:A\d{6,7}\s*[:,=]?|[\pL_][\w()]*\s*[=:])?\s*[\[({]?\s*`)
	pastedSuffix = regexp.MustCompile(`(?:\(list;.*|[\s,;\])}…]|\.\.\.|\.$)*$`)
	betweenTerms = regexp.MustCompile(`\s*[,;]\s*|\s+`)
)

// SplitPasted parts a list such as "8, 8, 7", "[8 8 7]" or "A088661: 8,8,7, ...". It does not check the terms.
func SplitPasted(text string) []string {
	text = strings.NewReplacer("−", "-", "\u00a0", " ").Replace(strings.TrimSpace(text))
	text = pastedSuffix.ReplaceAllString(pastedPrefix.ReplaceAllString(text, ""), "")
	if text == "" {
		return nil
	}
	if strings.Contains(text, ", ") && thousands.MatchString(text) {
		return strings.Split(text, ", ") // so that "1, 2,000" is refused, and not read as 1, 2, 0
	}
	return betweenTerms.Split(text, -1)
}

var thousands = regexp.MustCompile(`\d,\d{3}\b`)

func readPasted(l *lines, n int) (Sequence, error) {
	list := termList{lines: l, wanted: n}
	named := 0
	for {
		line, err := l.nextUncommented()
		if err == io.EOF {
			return list.sequence()
		} else if err != nil {
			return Sequence{}, err
		}
		if id, _ := cutID([]byte(line.text)); id != 0 {
			named++
		}
		if named > 1 {
			return Sequence{}, l.errorf("the file holds several sequences, as a dump does")
		}
		if err := list.add(SplitPasted(line.text)...); err != nil {
			return Sequence{}, err
		}
	}
}

// readEntry takes the lines %S, %T and %U, or in an old entry the signed terms of %V, %W and %X.
func readEntry(l *lines, n int) (Sequence, error) {
	unsigned, signed := termList{lines: l, wanted: n}, termList{lines: l, wanted: n}
	var entry ID
	for {
		line, err := l.next()
		if err == io.EOF && signed.terms != nil {
			return signed.sequence()
		} else if err == io.EOF {
			return unsigned.sequence()
		} else if err != nil {
			return Sequence{}, err
		}
		if len(line) < len("%S A") || line[0] != '%' {
			continue
		}
		id, terms := cutID(line[len("%S "):])
		if entry != 0 && id != 0 && id != entry {
			return Sequence{}, l.errorf("the file holds several entries: %s and %s", entry, id)
		}
		entry = max(entry, id)
		switch line[1] {
		case 'S', 'T', 'U':
			err = unsigned.add(SplitPasted(string(terms))...)
		case 'V', 'W', 'X':
			err = signed.add(SplitPasted(string(terms))...)
		}
		if err != nil {
			return Sequence{}, err
		}
	}
}

// jsonEntry is an entry, or the object in which a search once listed them.
type jsonEntry struct {
	Data    string
	Results []jsonEntry
}

func readJSON(l *lines, n int) (Sequence, error) {
	const mostBytes = 16 << 20
	var text []byte
	for line, err := l.next(); err != io.EOF; line, err = l.next() {
		if err != nil {
			return Sequence{}, err
		}
		text = append(append(text, line...), '\n')
		if len(text) > mostBytes {
			return Sequence{}, l.errorf("the JSON exceeds the limit of %d MiB", mostBytes>>20)
		}
	}
	if !bytes.HasPrefix(text, []byte("[")) {
		text = fmt.Appendf(nil, "[%s]", text)
	}
	var entries []jsonEntry
	if err := json.Unmarshal(text, &entries); err != nil {
		return Sequence{}, l.errorf("this is not an OEIS entry in JSON: %v", err)
	}
	if len(entries) == 1 && entries[0].Results != nil {
		entries = entries[0].Results
	}
	if len(entries) != 1 {
		return Sequence{}, l.errorf("the file holds %d entries, not one", len(entries))
	}
	list := termList{lines: l, wanted: n}
	if err := list.add(SplitPasted(entries[0].Data)...); err != nil {
		return Sequence{}, err
	}
	return list.sequence()
}
