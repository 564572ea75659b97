package role

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/words"
	"github.com/seqmine/seqmine/solver"
)

const byJob, byMachine = ledger.RowPerJob, ledger.RowPerMachine

func lie(rows string, basis block.Basis, reason string) block.Lie {
	return block.Lie{Rows: rows, Basis: basis, Reason: reason}
}

// frame is the part of a table that may be times, by which it is told which way round they are.
type frame struct {
	corner                string
	rowNames, columnNames []string // nil if there are none
	columns               [][]grid.Cell
	height, width         int
	isNumbered            bool // the header reads 1, 2, 3 or A, B, C
	hasDetailColumn       bool
	hasDetailRow          bool
}

// orient decides what the rows are, and makes the fields of the columns or of the rows.
func (a *assigner) orient(labels *field, columns []*field) error {
	columns = a.pick(columns)
	f := a.frameOf(labels, columns)
	if f.width == 0 {
		a.names, a.fields = labels, columns
		if len(columns) == 0 {
			return a.noTimes()
		}
		return nil
	}
	if size := a.times.Size; !size.Allows(f.height, f.width) && !size.Allows(f.width, f.height) && !f.hasDetailRow {
		return a.Errorf(a.shop.Line, "there are %d rows of %d times, which is not the size declared on line %d",
			f.height, f.width, size.Line)
	}
	rows, err := a.settle(f, a.lieOf(f))
	if err != nil {
		return err
	}
	if rows == byJob {
		a.names, a.fields = labels, columns
		return nil
	}
	return a.turn(labels, columns)
}

func (a *assigner) frameOf(labels *field, columns []*field) (f frame) {
	var headings []grid.Cell
	for _, column := range columns {
		meaning := column.meaning()
		isDetail := column.role != undecided && column.role != unused && column.role != times ||
			detailRoles[meaning] != undecided && len(column.heading.Text) > 1
		f.hasDetailColumn = f.hasDetailColumn || isDetail
		if column.role != unused && !isDetail && meaning != words.Total && withheld[meaning] == "" &&
			column.count(grid.Cell.IsAmount) > 0 {
			headings, f.columns = append(headings, column.heading), append(f.columns, column.cells)
		}
	}
	if f.columns == nil {
		return f
	}
	f.height, f.width = len(f.columns[0]), len(f.columns)
	if slices.ContainsFunc(headings, func(c grid.Cell) bool { return !c.IsBlank() }) {
		f.columnNames = grid.Texts(headings)
		f.isNumbered = grid.CountUp(headings) || words.CountInLetters(f.columnNames)
	}
	if labels == nil {
		return f
	}
	f.corner, f.rowNames = labels.heading.Text, grid.Texts(labels.cells)
	for k := 0; k < f.height && f.height <= solver.MaxMachines; k++ {
		// A product may be called "Family" or "Weight".
		meaning := words.Of(f.rowNames[k], isDate(f.columns[0][k]))
		isDetail := meaning == words.Due || meaning == words.Release ||
			detailRoles[meaning] != undecided && (!words.JobHeading.MatchString(f.corner) || f.columns[0][k].IsWord())
		f.hasDetailRow = f.hasDetailRow || isDetail || a.isAsked(f.rowNames[k])
	}
	return f
}

// named returns what names such as M1 or J1 say the rows are, or "".
func (f frame) named() string {
	firstFew := func(names []string) []string { return names[:min(len(names), 2)] } // a total may come last
	rows, columns := firstFew(f.rowNames), firstFew(f.columnNames)
	switch {
	case words.AllMatch(words.MachineLabel, columns) || words.AllMatch(words.JobLabel, rows):
		return byJob
	case words.AllMatch(words.MachineLabel, rows) || words.AllMatch(words.JobLabel, columns):
		return byMachine
	}
	return ""
}

// mostRowsAreMachines holds for rows such as M1, M2, M3 among fewer of another kind.
func (f frame) mostRowsAreMachines() bool {
	return 2*words.Count(f.rowNames, words.MachineLabel.MatchString) > len(f.rowNames)
}

var byMostNames = lie(byMachine, block.Assumed, "most rows are named like machines")

func (a *assigner) lieOf(f frame) block.Lie {
	named, isTable := f.named(), a.times.Sheet.Form == grid.Lines && !a.times.Sized
	switch {
	case a.times.Lie.Basis == block.Settled && (named == "" || a.times.Lie.Rows == byJob):
		return a.times.Lie
	case named == byMachine && isTable && words.JobHeading.MatchString(f.corner) && !words.NameAxis(f.columnNames) &&
		!f.isNumbered && !f.hasDetailRow && !f.hasDetailColumn:
		return block.Lie{Reason: "the first heading says one thing and the names another"}
	case f.hasDetailColumn && !f.hasDetailRow && named == byMachine && !words.NameAxis(f.columnNames):
		return lie(byJob, block.Customary, "a column of details says")
	case named != "":
		return lie(named, block.Settled, "its names say")
	case a.times.Lie != block.Lie{}:
		return a.times.Lie
	case f.hasDetailRow && !f.hasDetailColumn && !words.JobHeading.MatchString(f.corner):
		return lie(byMachine, block.Customary, "a row of details says")
	case f.hasDetailRow && !f.hasDetailColumn:
		return lie(byMachine, block.Assumed, "a row seems to hold details of the jobs")
	case !isTable:
		return a.lieOfList(f)
	}
	return a.lieOfTable(f)
}

func (a *assigner) lieOfList(f frame) block.Lie {
	size, key := a.times.Size, a.times.Sheet.Name
	isByJob, isByMachine := size.Allows(f.height, f.width), size.Allows(f.width, f.height)
	isRecords := a.times.Sheet.Form == grid.Records
	keySays := func(heading *regexp.Regexp) bool {
		return isRecords && (slices.ContainsFunc(words.Tokens(key), heading.MatchString) || heading.MatchString(f.corner))
	}
	switch {
	case keySays(words.JobHeading) || f.hasDetailColumn:
		return lie(byJob, block.Customary, "its keys say")
	case keySays(words.MachineHeading):
		return lie(byMachine, block.Customary, "its keys say")
	case isByJob && !isByMachine:
		return lie(byJob, block.Customary, "its declared size says")
	case isByMachine && !isByJob:
		return lie(byMachine, block.Customary, "its declared size says")
	case isRecords && slices.ContainsFunc(f.rowNames, words.JobHeading.MatchString):
		return lie(byMachine, block.Customary, "its list of jobs says")
	case f.mostRowsAreMachines():
		return byMostNames
	case isRecords && f.columnNames != nil && !f.isNumbered:
		return lie(byJob, block.Customary, "custom says")
	case f.height > f.width || f.height*f.width == 1:
		return lie(byJob, block.Assumed, "there are more rows than columns")
	}
	return block.Lie{Reason: "neither a size nor the names tell"}
}

func (a *assigner) lieOfTable(f frame) block.Lie {
	isBare := f.columnNames == nil
	if isBare && a.Header == "" && f.width > 2 && grid.CountUp(a.times.Rows[0]) {
		a.Assume("line %d is read as times; pass --header yes if it only numbers the columns", a.shop.Line)
	}
	if isBare && f.width == 1 && f.height > 1 && a.Rows == "" {
		a.Assume("one number per line is read as %d jobs on one machine; "+
			"a size line, jobs then machines, changes that", f.height)
		return lie(byJob, block.Customary, "one column says")
	}
	cornerHeadsColumn := strings.ContainsAny(f.corner, `\/`) || f.corner != "" && words.IDHeading.MatchString(f.corner)
	hasWordsForRows := f.rowNames != nil && !slices.ContainsFunc(f.rowNames, grid.IsDigits)
	switch {
	case f.hasDetailColumn:
		return lie(byJob, block.Customary, "a column of details says")
	case words.MachineHeading.MatchString(f.corner) || words.Of(f.corner, false) == words.Machine:
		return lie(byMachine, block.Customary, "its first heading says")
	case (isBare || f.isNumbered) && !cornerHeadsColumn && f.mostRowsAreMachines():
		return byMostNames
	case f.isNumbered && min(f.height, f.width) > 1 && hasWordsForRows && !cornerHeadsColumn:
		return f.textbookLie()
	case words.JobHeading.MatchString(f.corner) || f.height*f.width == 1:
		return lie(byJob, block.Customary, "its first heading says")
	case isBare && f.rowNames == nil && f.height == f.width:
		return block.Lie{Reason: "the matrix is square and has no names"}
	case isBare && f.height < f.width && a.times.Sheet.Delimiter == grid.Spaces:
		return block.Lie{Reason: "neither a size line nor the names tell"}
	case isBare:
		return lie(byJob, block.Assumed, "there is no header")
	}
	return lie(byJob, block.Customary, "custom says")
}

// textbookLie is for a header such as "Job,1,2,3" above named rows. Its first word may
// belong to the header or to the column below, in any language, so the longer side is the jobs.
func (f frame) textbookLie() block.Lie {
	isTotal := func(name string) bool { return words.Of(name, false) == words.Total }
	surplus := f.width - f.height + words.Count(f.rowNames[f.height-1:], isTotal)
	// Machines are lettered more often than they are numbered with no word.
	if surplus > 1 || surplus > 0 && !words.CountInLetters(f.columnNames) {
		return lie(byMachine, block.Assumed, "the header seems to list the jobs")
	}
	return lie(byJob, block.Assumed, "the header seems to list the machines")
}

// settle weighs the content against --rows. A benchmark's times tell for themselves.
func (a *assigner) settle(f frame, l block.Lie) (rows string, err error) {
	if a.Rows != "" && l.Basis < block.BySize {
		a.Because("--rows says that its rows are " + a.Rows)
		return a.Rows, nil
	}
	if l.Basis < block.BySize || l.Basis == block.BySize && a.SizeLine == "" {
		l = a.lieOfBenchmark(f, l)
	}
	if l.Basis == block.Unknown {
		return "", a.Errorf(a.shop.Line, "cannot tell whether the %d rows of %d times are jobs or machines, as %s; "+
			"pass --rows jobs or --rows machines", f.height, f.width, l.Reason)
	}
	if a.Rows != "" && a.Rows != l.Rows {
		a.Assume("--rows %s does not apply: %s that its rows are %s", a.Rows, l.Reason, l.Rows)
	}
	a.explain(f, l)
	return l.Rows, nil
}

func (a *assigner) lieOfBenchmark(f frame, l block.Lie) block.Lie {
	const mostTimes = 800 * 60
	if f.height*f.width > mostTimes {
		return l
	}
	rows, name := byMachine, a.BenchmarkIn(f.columns)
	if name == "" {
		rows, name = byJob, a.BenchmarkIn(grid.Transposed(f.columns))
	}
	if name == "" {
		return l
	}
	if rows != l.Rows && l.Rows != "" {
		a.Assume("its rows are read as %s, since that makes it the benchmark instance %s", rows, name)
	}
	return lie(rows, block.Settled, "its times, which are those of "+name+", say")
}

func (a *assigner) explain(f frame, l block.Lie) {
	jobs, machines, other := f.height, f.width, byMachine
	if l.Rows == byMachine {
		jobs, machines, other = machines, jobs, byJob
	}
	size := fmt.Sprintf("read as %d jobs on %d machines", jobs, machines)
	if f.hasDetailRow || f.hasDetailColumn {
		size = "its rows are read as " + l.Rows
	}
	if l.Basis != block.Assumed {
		a.Because(fmt.Sprintf("%s that its rows are %s", l.Reason, l.Rows))
	}
	switch {
	case l.Basis == block.Assumed:
		a.Assume("%s, as %s; pass --rows %s if the rows are %[3]s", size, l.Reason, other)
	case machines > jobs && l.Basis == block.Customary && !f.hasDetailRow && !f.hasDetailColumn:
		a.Assume("%s; pass --rows %s if the rows are %[2]s", size, other)
	case machines > jobs && l.Basis == block.BySize && a.SizeLine == "":
		a.Assume("%s; pass --size-line mn if the size has the machines first", size)
	}
}

// turn makes a field of each row, and a job of each column that may be one.
func (a *assigner) turn(labels *field, columns []*field) error {
	a.names = &field{isRow: true, role: names, evidence: byLayout, wording: "it heads the columns"}
	var jobs [][]grid.Cell
	for _, f := range columns {
		meaning := f.meaning()
		switch {
		case f.role == unused:
		case f.heading.Kind == grid.Missing && f.count(grid.Cell.IsValue) > 0:
			return a.beyondHeader(f)
		case f.count(grid.Cell.IsValue) == 0 && !looksMistyped(f) || meaning == words.Identifier || meaning == words.Remark && !f.isVouched:
			a.leaveOut(f, "as it holds no job's times")
		default:
			jobs, a.names.cells = append(jobs, f.cells), append(a.names.cells, f.heading)
		}
	}
	if jobs == nil {
		return a.noTimes()
	}
	for k, cells := range grid.Transposed(jobs) {
		f := &field{cells: cells, number: k + 1, isRow: true, isVouched: a.times.Sized || a.Columns != nil}
		if labels != nil {
			f.heading = labels.cells[k]
			a.Use(labels.cells[k : k+1])
		}
		a.fields = append(a.fields, f)
	}
	if labels != nil {
		a.names.heading = labels.heading
	}
	if a.names.count(grid.Cell.IsBlank) == len(jobs) {
		a.names = nil
	}
	a.applyRequests(a.fields)
	isNames := func(f *field) bool {
		return f.role == names ||
			f.role == undecided && len(f.heading.Text) > 1 && words.JobHeading.MatchString(f.heading.Text)
	}
	if k := slices.IndexFunc(a.fields, isNames); k >= 0 {
		a.names = a.fields[k]
		a.names.take(names, byHeading, "its heading says so")
		a.fields = slices.Delete(a.fields, k, k+1)
	}
	if len(a.fields) == 0 {
		return a.noTimes()
	}
	return nil
}
