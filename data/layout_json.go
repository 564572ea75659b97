package data

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// The keys of a shop in JSON, beside "times".
var (
	namingKeys = []string{"name", "jobs", "machines"}
	detailKeys = []string{"release", "due", "weights", "setups", "first_setups", "own_setups", "families", "family"}

	// An object may follow lines of comment, or stand in a Markdown fence.
	opensObject = regexp.MustCompile("\\A(?:\\s*(?://|#|```).*\\n)*\\s*\\{")
	hasTimes    = regexp.MustCompile(`"times"\s*:`)
	hasDetails  = regexp.MustCompile(`"(?:` + strings.Join(detailKeys, "|") + `)"\s*:\s*\[`)
)

// jsonShop is an object's values, as yet unread, and the first error in reading them.
type jsonShop struct {
	*parser
	values map[string]json.RawMessage
	lines  map[string]int
	err    error
}

// claimJSON leaves to the reader of brackets whatever has no details and does not keep to the definition.
func claimJSON(p *parser, s sheet) claim {
	opening := opensObject.FindString(s.text)
	if opening == "" || !hasTimes.MatchString(s.text) {
		return claim{}
	}
	j := &jsonShop{parser: p, values: map[string]json.RawMessage{}, lines: map[string]int{}}
	body := strings.TrimSuffix(strings.TrimSpace(s.text[len(opening):]), "```")
	j.split(strings.Repeat("\n", strings.Count(opening, "\n")) + "{" + body)
	if !hasDetails.MatchString(s.text) && !j.isPlain() {
		return claim{}
	}
	return claim{fit: unmistakable, evidence: `it is an object with "times"`, read: one(j.read)}
}

func (j *jsonShop) isPlain() bool {
	var times [][]json.Number
	fitsNames := func(key string, count int) bool {
		var names []string
		return j.values[key] == nil || json.Unmarshal(j.values[key], &names) == nil && len(names) == count
	}
	return j.err == nil && len(j.unknownKeys()) == 0 && j.Rows == "" && j.Sheet == "" && j.Drop == nil &&
		json.Unmarshal(j.values["times"], &times) == nil && len(times) > 0 &&
		fitsNames("jobs", len(times)) && fitsNames("machines", len(times[0]))
}

func (j *jsonShop) unknownKeys() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(j.values)), func(key string) bool {
		return key == "times" || slices.Contains(namingKeys, key) || slices.Contains(detailKeys, key)
	})
}

// split finds each key's value and line.
func (j *jsonShop) split(text string) {
	lineAt := func(offset int64) int { return 1 + strings.Count(text[:min(int(offset), len(text))], "\n") }
	var syntax *json.SyntaxError
	if err := json.Unmarshal([]byte(text), new(json.RawMessage)); errors.As(err, &syntax) {
		j.err = j.errorf(lineAt(syntax.Offset), "this is not valid JSON: %v", err)
		return
	}
	const mostKeys = 1000
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.Token() // the text is a valid object, so nothing below can fail
	for decoder.More() && j.err == nil {
		token, _ := decoder.Token()
		key, line := fmt.Sprint(token), lineAt(decoder.InputOffset())
		var value json.RawMessage
		decoder.Decode(&value)
		if j.lines[key] > 0 {
			j.err = j.errorf(line, "%.40q appears twice", key)
		} else if len(j.lines) == mostKeys {
			j.err = j.errorf(line, "the object exceeds the limit of %d keys", mostKeys)
		}
		j.lines[key] = line
		if string(value) != "null" {
			j.values[key] = value
		}
	}
}

func (j *jsonShop) fail(key, format string, args ...any) {
	j.err = cmp.Or(j.err, j.errorf(max(j.lines[key], 1), "%q %s", key, fmt.Sprintf(format, args...)))
}

// jsonValue returns the zero value for a key that is missing.
func jsonValue[T string | []string | []json.Number | [][]json.Number | [][][]json.Number](
	j *jsonShop, key, shape string,
) (value T) {
	if raw := j.values[key]; raw != nil && json.Unmarshal(raw, &value) != nil {
		j.fail(key, "must be %s", shape)
	}
	return value
}

func (j *jsonShop) rows(key string, lists ...[]json.Number) (rows []row) {
	for _, list := range lists {
		r := row{line: j.lines[key]}
		for _, number := range list {
			r.cells = append(r.cells, string(number))
		}
		rows = append(rows, r)
	}
	return rows
}

func (j *jsonShop) checkCount(key string, got, want int, of string) {
	if j.values[key] != nil && got != want {
		j.fail(key, "has %d entries, but there are %d %s", got, want, of)
	}
}

func (j *jsonShop) names(key string, count int, of string) []string {
	names := jsonValue[[]string](j, key, "a list of names in quotes")
	j.checkCount(key, len(names), count, of)
	return names
}

func (j *jsonShop) byJob(key string, jobs int) []row {
	list := jsonValue[[]json.Number](j, key, "a list with a number for each job")
	j.checkCount(key, len(list), jobs, "jobs")
	return j.rows(key, list)
}

func (j *jsonShop) byMachine(key string, machines int) []row {
	lists := jsonValue[[][]json.Number](j, key, "a list of numbers for each machine")
	j.checkCount(key, len(lists), machines, "machines")
	return j.rows(key, lists...)
}

func (j *jsonShop) read() (*solver.Instance, error) {
	j.Decimal = "point"
	rows := j.rows("times", jsonValue[[][]json.Number](j, "times", "a list of numbers for each job")...)
	if len(rows) == 0 {
		j.fail("times", "has no jobs")
	}
	if j.Rows == rowPerMachine {
		j.fail("times", "has a row for each job, so --rows machines does not apply")
	}
	if j.err != nil {
		return nil, j.err
	}
	times, places, err := j.times(rows)
	if err != nil {
		return nil, err
	}
	in, err := solver.NewInstance(cmp.Or(jsonValue[string](j, "name", "in quotes"), stem(j.file)), times)
	if err != nil {
		return nil, j.errorf(j.lines["times"], "%v", err)
	}
	in.Decimals = places
	in.JobNames = j.names("jobs", in.Jobs(), "jobs")
	in.MachineNames = j.names("machines", in.Machines(), "machines")
	details := j.details(in.Jobs(), in.Machines())
	if j.err != nil {
		return nil, j.err
	}
	for _, key := range j.unknownKeys() {
		j.leaveOut("the key %.40q on line %d; those read are times, %s", key, j.lines[key],
			strings.Join(slices.Concat(namingKeys, detailKeys), ", "))
	}
	return j.withDetails(in, details)
}

func (j *jsonShop) details(jobs, machines int) detailRows {
	d := detailRows{
		line:    cmp.Or(j.lines["setups"], j.lines["first_setups"], j.lines["own_setups"], j.lines["times"]),
		release: j.byJob("release", jobs),
		due:     j.byJob("due", jobs),
		weights: j.byJob("weights", jobs),
		first:   j.byMachine("first_setups", machines),
		own:     j.byMachine("own_setups", machines),
	}
	squares := jsonValue[[][][]json.Number](j, "setups", "a list by machine, previous job and job")
	j.checkCount("setups", len(squares), machines, "machines")
	families := jsonValue[[]string](j, "families", "a list of names in quotes")
	for _, square := range squares {
		d.between = append(d.between, j.rows("setups", square...))
		if families != nil && len(square) != len(families) {
			j.fail("setups", "has %d rows for a machine, but there are %d families", len(square), len(families))
		}
	}
	numbers := map[string]int{}
	for number, name := range families {
		if _, isTaken := numbers[name]; isTaken {
			j.fail("families", "names %.40q twice", name)
		}
		numbers[name] = number
	}
	for _, name := range j.names("family", jobs, "jobs") {
		number, isListed := numbers[name]
		if !isListed {
			j.fail("family", `has %.40q, which is not among the "families"`, name)
		}
		d.family = append(d.family, number)
	}
	if families != nil && d.family == nil {
		j.fail("families", `needs "family", which gives each job's`)
	}
	if families != nil && d.between == nil && d.first == nil {
		j.leaveOut("the families, which have no setups")
	}
	return d
}
