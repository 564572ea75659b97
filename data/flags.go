package data

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
)

// roles are what --as can say, each with the words in which a question offers it.
var roles = map[string]struct {
	meaning sheet.Meaning
	text    string
}{
	"machine":  {sheet.Process | sheet.Time, "times at a station"},
	"name":     {sheet.Job, "the jobs' names"},
	"due":      {sheet.Due, "due dates"},
	"release":  {sheet.Release, "release dates"},
	"weight":   {sheet.Weight, "weights, of which the highest counts most"},
	"family":   {sheet.Family, "the families that the setups go by"},
	"quantity": {sheet.Quantity, "a number of pieces, which multiplies the times"},
	"setup":    {sheet.Setup, "setups"},
	"wait":     {sheet.Wait, "a wait after the station, which takes no machine"},
	"station":  {sheet.Station, "the station of each row"},
	"step":     {sheet.Step, "the order of a job's operations"},
	"count":    {sheet.Count, "how many machines the station has"},
	"job":      {sheet.Identifier, "a job like the others"},
	"down":     {sheet.Down, "times at which the machines do no work"},
	"first":    {sheet.First, "the setups of the job that goes first"},
	"term":     {sheet.Process, "a term of each candidate"},
}

// CheckAs refuses a value for [Format.As] that is not a role, an equals sign and a heading.
func CheckAs(text string) error {
	role, heading, _ := strings.Cut(text, "=")
	if _, isRole := roles[role]; !isRole || heading == "" {
		return fmt.Errorf("use ROLE=HEADING, where the role is one of %s", strings.Join(slices.Sorted(maps.Keys(roles)), ", "))
	}
	return nil
}

func (r *reader) checkFlags() {
	for _, field := range [][3]string{
		{"Rows", r.Rows, "jobs machines"},
		{"SizeLine", r.SizeLine, "nm mn none"},
		{"Layout", r.Layout, "plain bounds due stations setups"},
		{"Labels", r.Labels, "yes no"},
		{"Header", r.Header, "yes no"},
		{"Decimal", r.Format.Decimal, "point comma"},
		{"Hidden", r.Format.Hidden, "keep skip"},
		{"Dates", r.Format.Dates, "dmy mdy serial ymd numbers"},
	} {
		if field[1] != "" && !slices.Contains(strings.Fields(field[2]), field[1]) {
			r.Refuse(r.top, "unknown %s %q: use one of %s", field[0], field[1], field[2])
		}
	}
	for _, text := range r.As {
		r.Check(r.top, CheckAs(text))
	}
}

// isNamed reports whether a flag's values have any of the names.
func (r *reader) isNamed(values []string, names ...string) (isNamed bool) {
	for _, value := range values {
		key := sheet.Key(value)
		if key != "" && slices.ContainsFunc(names, func(name string) bool { return sheet.Key(name) == key }) {
			r.made.heeded[key], isNamed = true, true
		}
	}
	return isNamed
}

// flaggedAs returns the role that --as gives to any of the names, or 0.
func (r *reader) flaggedAs(names ...string) (meaning sheet.Meaning) {
	for _, text := range r.As {
		if role, heading, _ := strings.Cut(text, "="); r.isNamed([]string{heading}, names...) {
			meaning = roles[role].meaning
		}
	}
	return meaning
}

// isDropped also records what --drop leaves out.
func (r *reader) isDropped(at sheet.Cell, kind string, names ...string) bool {
	if !r.isNamed(r.Drop, names...) {
		return false
	}
	r.leaveOut(at, fmt.Sprintf("the %s %.40q", kind, names[0]), "you dropped it")
	return true
}

// choicesFor offers the roles for a name, and then to drop it.
func choicesFor(name string, offered ...string) (choices []sheet.Choice) {
	for _, role := range offered {
		choices = append(choices, sheet.Choose(roles[role].text, "--as", role+"="+name))
	}
	return append(choices, sheet.Choose("nothing that the plan needs", "--drop", name))
}

const jobShopNote = " If each job has a route of its own, this is a job shop, which seqmine does not model"

// askAbout asks what something holds. Its name may show that it belongs to a kind of shop that we do not model.
func (r *reader) askAbout(at sheet.Cell, kind, name string, choices []sheet.Choice) {
	text := fmt.Sprintf("what does the %s %.60q hold?", kind, name)
	switch h := sheet.ParseHeading(name); {
	case h.Is(sheet.Route):
		text += jobShopNote
	case h.Is(sheet.Buffer):
		text += " A limited buffer is not modelled, but for --flow blocking"
	case h.Is(sheet.Priority):
		text += " A priority of 1 may be the highest or the lowest, so only --as makes a weight of it"
	case kind == "table":
		text += " It fits none of the layouts in docs/sheets.md"
	}
	r.Ask(at, text, choices...)
}

// checkHeeded refuses a flag that names what no file has, as it may be misspelt.
// A name after a file's and a colon is for a table of bounds, results or candidates.
func (f Format) checkHeeded(readings ...Reading) error {
	names := slices.Concat(f.Drop, f.Columns, f.Show, []string{f.Sheet, f.Setups})
	for _, text := range f.As {
		role, heading, _ := strings.Cut(text, "=")
		if role != "term" {
			names = append(names, heading)
		}
	}
	for _, name := range names {
		isHeeded := func(r Reading) bool { return r.heeded[sheet.Key(name)] }
		file, _, isQualified := strings.Cut(name, ":")
		isElsewhere := isQualified && (isFile(file) || file == "stdin")
		if len(readings) > 0 && name != "" && name != "all" && !isElsewhere && !slices.ContainsFunc(readings, isHeeded) {
			return fmt.Errorf("%s:1: there is no column, row, table or sheet %.60q", readings[0].File, name)
		}
	}
	return nil
}
