package data

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var notesHeading = regexp.MustCompile(`(?i)^(?:notes?|comments?|remarks?|description|status|customer|bemerkung|kommentar|remarques?|notas?)$`)

// tidyColumns goes by a delimited table's header: it drops columns of notes, joins
// a column of numbers to one of names, and moves job names to the front.
func (p *parser) tidyColumns(rows []row) {
	first := slices.IndexFunc(rows, func(r row) bool { return !r.isCaption() })
	if first < 1 || p.delimiter == spaces {
		return
	}
	rows = rows[first-1:]
	for c, heading := range slices.Backward(slices.Clone(rows[0].cells)) {
		if c > 0 && notesHeading.MatchString(heading) {
			p.notef("left out the column %q", heading)
			editColumn(rows, c, func(cells []string) []string { return slices.Delete(cells, c, c+1) })
		}
	}
	isLabel := func(heading string) bool {
		return len(heading) > 1 && (jobHeading.MatchString(heading) || idHeading.MatchString(heading))
	}
	if header := rows[0].cells; len(header) > 2 && isLabel(header[0]) && isLabel(header[1]) {
		heading := header[0]
		editColumn(rows, 1, func(cells []string) []string {
			return append([]string{strings.TrimSpace(cells[0] + " " + cells[1])}, cells[2:]...)
		})
		rows[0].cells[0] = heading
	}
	isNames := func(heading string) bool { return len(heading) > 1 && jobHeading.MatchString(heading) }
	if c := slices.IndexFunc(rows[0].cells, isNames); c > 0 && !rows[1].hasLabel() && !idHeading.MatchString(rows[0].cells[0]) {
		editColumn(rows, c, func(cells []string) []string { return slices.Concat(cells[c:c+1], cells[:c], cells[c+1:]) })
	}
}

func editColumn(rows []row, column int, edit func(cells []string) []string) {
	for i, r := range rows {
		if column < len(r.cells) && len(r.filled()) > 1 {
			rows[i].cells = withoutTrailingEmpties(edit(r.cells))
		}
	}
}

// noteMachineOrder speaks up if machines named M1, M2 … are not listed in that order.
func (p *parser) noteMachineOrder(names []string) {
	if allMatch(machineLabel, names) && !slices.IsSortedFunc(names, func(a, b string) int { return firstNumber(a) - firstNumber(b) }) {
		p.notef("jobs visit the machines in the order listed, not in the order of their numbers")
	}
}

func firstNumber(label string) int {
	n, _ := strconv.Atoi(digitRun.FindString(label))
	return n
}
