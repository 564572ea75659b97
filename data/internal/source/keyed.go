package source

import (
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

var keyedLine = regexp.MustCompile(`^\s*(\pL[^=:,;|\t"]*?)\s*([=:])\s*([-+]?\d.*)$`)

// keyed recognises lines such as "row1=4,7,1" or "M1: 4, 7, 1", perhaps after "jobs=5".
// Cut at its delimiter, such a line would lose its first time in its name.
func (p *reader) keyed(text string, rows []grid.Row) []grid.Sheet {
	if !strings.ContainsAny(sampleOf(text), "=:") {
		return nil
	}
	lines := strings.Split(text, "\n")
	var lists, scalars, others []grid.Row
	needed := p.delimiter != grid.Spaces // a spaced "M1: 4 7 1" is a table's row
	for _, r := range rows {
		match := keyedLine.FindStringSubmatch(lines[r.Line-1])
		values := grid.Row{Line: r.Line}
		// The colon in "Rye 1:05" follows no key.
		if match != nil && !(len(r.Cells) > 1 && r.Cells[1].IsClock() && strings.HasSuffix(match[1], r.Cells[1].Text[:1])) {
			values.Cells = typed(p.keyedValues(match[3]), r.Line)
		}
		if numbers, texts := values.Count(); numbers <= texts {
			others = append(others, r)
			if !r.IsCaption() {
				return nil
			}
			continue
		}
		needed = needed || match[2] == "=" || !strings.Contains(match[0], ": ")
		values.Cells = slices.Insert(values.Cells, 0, word(match[1], r.Line))
		if len(values.Cells) == 2 {
			scalars = append(scalars, values)
		} else {
			lists = append(lists, values)
		}
	}
	if !needed || len(lists) == 0 || keysArePartOfNames(lists, others) {
		return nil
	}
	p.Layout = "rows with keys"
	p.Because("each row starts with a key")
	return []grid.Sheet{
		{Form: grid.Lists, Rows: lists, Labelled: true, Loose: true, Delimiter: p.delimiter},
		{Form: grid.Scalars, Rows: slices.Concat(others, scalars), Delimiter: p.delimiter},
	}
}

func (p *reader) keyedValues(text string) []string {
	text, _, _ = strings.Cut(text, "#")
	text = strings.TrimRight(text, " \t;,")
	if p.delimiter == grid.Spaces || !strings.ContainsRune(text, p.delimiter) {
		return strings.Fields(strings.ReplaceAll(text, ", ", " "))
	}
	values := strings.Split(text, string(p.delimiter))
	for i := range values {
		values[i] = strings.TrimSpace(values[i])
	}
	return values
}

// keysArePartOfNames holds for "Lot:1" and "Lot:2", and for "Lot:7,5,6" under "Job,M1,M2".
func keysArePartOfNames(lists, others []grid.Row) bool {
	headsNames := func(r grid.Row) bool {
		headsTimes := words.MachineLabel.MatchString(r.Cells[0].Text) || words.JobLabel.MatchString(r.Cells[0].Text)
		return len(r.Cells) == len(lists[0].Cells)-1 && !headsTimes
	}
	return len(lists) > 1 && lists[0].Cells[0].Text == lists[1].Cells[0].Text || slices.ContainsFunc(others, headsNames)
}
