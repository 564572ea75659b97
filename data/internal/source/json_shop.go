package source

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// declaredKeys has the keys of a shop in JSON, how deep each one's lists go, and that in words.
var declaredKeys = map[string]struct {
	depth    int
	shape    string
	isDetail bool
}{
	"name":         {0, "in quotes", false},
	"unit":         {0, "in quotes", false},
	"flow":         {0, "in quotes", false},
	"jobs":         {1, "a list of names in quotes", false},
	"machines":     {1, "a list of names in quotes", false},
	"times":        {2, "a list of numbers for each job", false},
	"release":      {1, "a list with a number for each job", true},
	"due":          {1, "a list with a number for each job", true},
	"weights":      {1, "a list with a number for each job", true},
	"families":     {1, "a list of names in quotes", true},
	"family":       {1, "a list of names in quotes", true},
	"first_setups": {2, "a list of numbers for each machine", true},
	"own_setups":   {2, "a list of numbers for each machine", true},
	"setups":       {3, "a list by machine, previous job and job", true},

	"overtake":       {0, "true or false", false},
	"machine_counts": {1, "a list with a number for each station", true},
	"machine_names":  {1, "a list of names in quotes", false},
	"waits":          {2, "a list of numbers for each job", true},
	"first_ready":    {2, "a list of numbers for each job", true},
	"breaks":         {2, "a list of pairs of a time and a length", true},
	"down":           {4, "a list by station and machine of pairs [from, to]", true},
}

var (
	// JSON may follow lines of comment, or stand in a Markdown fence.
	opensJSON  = regexp.MustCompile("\\A((?:\\s*(?://|#|```).*\\n)*)\\s*(?:\\{|\\[\\s*\\{)")
	hasTimes   = regexp.MustCompile(`"times"\s*:`)
	hasDetails = regexp.MustCompile(`"(?:release|due|weights|(?:first_|own_)?setups|family|families|machine_counts|waits|down)"\s*:\s*\[`)
)

// json reads a shop as it is defined, or records. It leaves other JSON to the reader of brackets.
func (p *reader) json(text string) ([]grid.Sheet, error) {
	opening := opensJSON.FindStringSubmatch(sampleOf(text))
	if opening == nil {
		return nil, nil
	}
	body := strings.TrimSuffix(strings.TrimRight(text[len(opening[1]):], " \t\n"), "```")
	root, err := p.parseJSON(strings.Repeat("\n", strings.Count(opening[1], "\n")) + body)
	if err != nil {
		isRecords := strings.HasSuffix(opening[0], "{") && strings.Contains(opening[0], "[") && strings.Contains(body, `":`)
		if root != nil || isRecords || hasTimes.MatchString(text) && hasDetails.MatchString(text) {
			return nil, err
		}
		return nil, nil
	}
	isMatrix := func(m *node) bool { return len(m.inner) > 1 && m.hasDepth(2) && len(m.inner[0].cells) > 1 }
	hasMatrix := func(shop *node) bool { return shop.isObject() && slices.ContainsFunc(shop.inner, isMatrix) }
	hasSize := func(shop *node) bool {
		return shop.member("times") != nil || slices.ContainsFunc(shop.inner, func(m *node) bool { return words.JobsKey.MatchString(m.key) })
	}
	if root.opener == '[' && len(root.inner) > 1 && root.holdsOnly(hasMatrix) && root.holdsOnly(hasSize) {
		return p.severalShops(root, body)
	}
	byMachine := takeTimesByMachine(root)
	if byMachine == nil && !p.isDeclared(root) {
		return p.records(root)
	}
	p.Layout = "shop in JSON"
	p.Because(`it is an object with "times"`)
	sheets, err := p.declared(root)
	return append(sheets, byMachine...), err
}

// severalShops reads each object of a list as it would a file.
func (p *reader) severalShops(root *node, text string) (all []grid.Sheet, err error) {
	var shops []json.RawMessage
	if err := json.Unmarshal([]byte(text), &shops); err != nil || len(shops) > maxSheets {
		return nil, p.Errorf(1, "the file exceeds the limit of %d sheets or lists", maxSheets)
	}
	for k, shop := range shops {
		sheets, err := p.json(string(shop))
		if sheets == nil && err == nil {
			sheets, err = p.brackets(string(shop))
		}
		if err != nil {
			return nil, fmt.Errorf("%w (counting from line %d, where instance %d begins)", err, root.inner[k].line, k+1)
		}
		for _, sheet := range sheets {
			for r, row := range sheet.Rows {
				sheet.Rows[r].Line += root.inner[k].line - 1
				for c := range row.Cells {
					row.Cells[c].Line = int32(sheet.Rows[r].Line)
				}
			}
			sheet.Shop = k
			all = append(all, sheet)
		}
	}
	return all, nil
}

// isDeclared holds for an object with times that has details, or else keeps to the definition.
func (p *reader) isDeclared(root *node) bool {
	times := root.member("times")
	isDetail := func(m *node) bool { return declaredKeys[m.key].isDetail && m.opener == '[' }
	if times == nil || slices.ContainsFunc(root.inner, isDetail) {
		return times != nil
	}
	if !times.hasDepth(2) || times.inner == nil || p.Rows != "" || p.Sheet != "" || p.Drop != nil {
		return false
	}
	counts := map[string]int{"jobs": len(times.inner), "machines": len(times.inner[0].cells)}
	return root.holdsOnly(func(m *node) bool {
		key, isKnown := declaredKeys[m.key]
		count, isNames := counts[m.key]
		return m.isNull() || isKnown && m.hasDepth(key.depth) && (!isNames || len(m.cells) == count)
	})
}

func (n *node) hasDepth(depth int) bool {
	if depth == 0 || n.opener != '[' {
		return depth == 0 && n.opener == 0
	}
	if depth == 1 || n.inner == nil {
		return n.inner == nil && (depth == 1 || n.cells == nil)
	}
	return n.holdsOnly(func(m *node) bool { return m.hasDepth(depth - 1) })
}

// declared makes a sheet of each key, and of each machine's setups.
func (p *reader) declared(root *node) ([]grid.Sheet, error) {
	others := grid.Sheet{Form: grid.Scalars}
	var sheets []grid.Sheet
	add := func(name string, lists ...*node) {
		sheet := grid.Sheet{Name: name, Form: grid.Declared, Delimiter: ','}
		for _, list := range lists {
			sheet.Rows = append(sheet.Rows, grid.Row{Line: list.line, Cells: list.cells})
		}
		sheets = append(sheets, sheet)
	}
	for _, m := range root.inner {
		key, isKnown := declaredKeys[m.key]
		switch {
		case m.isNull():
		case !isKnown:
			others.Rows = append(others.Rows, m.scalarRow())
		case !m.hasDepth(key.depth) || m.cells == nil && m.inner == nil:
			return nil, p.Errorf(m.line, "%q must be %s", m.key, key.shape)
		case key.depth < 2:
			add(m.key, m)
		case key.depth == 2:
			add(m.key, m.inner...)
		case key.depth == 4:
			for _, station := range m.inner {
				var machines []*node
				for _, spans := range station.inner {
					if slices.ContainsFunc(spans.inner, func(span *node) bool { return len(span.cells) != 2 }) {
						return nil, p.Errorf(spans.line, "%q must be %s", m.key, key.shape)
					}
					machines = append(machines, &node{line: spans.line, cells: spans.allCells()})
				}
				if machines == nil {
					return nil, p.Errorf(station.line, "%q must be %s", m.key, key.shape)
				}
				add(m.key, machines...)
			}
		default:
			for _, square := range m.inner {
				add(m.key, square.inner...)
			}
		}
	}
	return append(sheets, others), nil
}

// scalarRow is a key with every value under it.
func (n *node) scalarRow() grid.Row {
	return grid.Row{Line: n.line, Cells: append([]grid.Cell{word(n.key, n.line)}, n.allCells()...)}
}

// takeTimesByMachine puts a blank in place of each list within a job's times. It returns a sheet
// with a row for each such list: the numbers of its job and its station, and then its times.
func takeTimesByMachine(root *node) []grid.Sheet {
	isCounts := func(m *node) bool { return m.isList() && words.Of(m.key, false) == words.MachineCount }
	isByMachine := func(m *node) bool { return words.TimesKey.MatchString(m.key) && m.inner != nil && m.hasDepth(3) }
	if counts, times := slices.IndexFunc(root.inner, isCounts), slices.IndexFunc(root.inner, isByMachine); min(counts, times) >= 0 {
		root.inner[counts].key, root.inner[times].key = "machine_counts", "times"
	}
	times := root.member("times")
	isJob := func(job *node) bool {
		return job.opener == '[' && !slices.ContainsFunc(job.inner, func(own *node) bool { return !own.isList() })
	}
	// Without the counts, lists alone may as well be pairs of a machine and a time.
	isMixed := func(job *node) bool { return job.cells != nil }
	if times == nil || !times.holdsOnly(isJob) || root.member("machine_counts") == nil && !slices.ContainsFunc(times.inner, isMixed) {
		return nil
	}
	sheet := grid.Sheet{Name: "machine_times", Form: grid.Declared, Delimiter: ','}
	for j, job := range times.inner {
		for _, own := range job.inner {
			job.cells = slices.Insert(job.cells, own.place, grid.Typed("", own.line, 0))
			cells := append(typed([]string{strconv.Itoa(j), strconv.Itoa(own.place)}, own.line), own.cells...)
			sheet.Rows = append(sheet.Rows, grid.Row{Line: own.line, Cells: cells})
		}
		for k := range job.cells {
			job.cells[k].Column = int32(k + 1)
		}
		job.inner = nil
	}
	if sheet.Rows == nil {
		return nil
	}
	return []grid.Sheet{sheet}
}
