package methods

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// Order returns the method that evaluates an order of jobs: their numbers, from 1 or from 0, or their
// names, such as "3,1,2", "[2, 0, 1]" or "J3-J1-J2". It also takes the queues of
// [ParseSchedule]. The text may also name a file that holds either,
// or a timetable or an answer that seqmine wrote.
func (p *Parser) Order(text string) (heuristic.Method, error) {
	origin := "the order"
	source := func(in *solver.Instance) (*solver.Schedule, error) { return ParseSchedule(text, in) }
	if _, notNumber := strconv.Atoi(text); notNumber != nil && fileExists(text) || text == "-" {
		var err error
		if source, origin, err = p.orderInFile(text); err != nil {
			return nil, err
		}
	}
	return heuristic.Given("order", func(in *solver.Instance) (*solver.Schedule, error) {
		order, err := source(in)
		if err != nil {
			return nil, fmt.Errorf("%s, on %s (%s): %w", origin, in.Name, in.Package(), err)
		}
		return order, nil
	}), nil
}

// readAll reads one byte past the limit of a file, so that its reader refuses it.
func (p *Parser) readAll(path string) (content []byte, name string, err error) {
	file, name, err := p.open(path)
	if err != nil {
		return nil, name, err
	}
	defer file.Close()
	content, err = io.ReadAll(io.LimitReader(file, data.MaxFileBytes+1))
	return content, name, err
}

func (p *Parser) orderInFile(path string) (source orderSource, name string, err error) {
	content, name, err := p.readAll(path)
	if err != nil {
		return nil, name, err
	}
	if source, err = p.orderInTable(content, name); source != nil || err != nil {
		return source, name, err
	}
	text, err := data.Format{}.ReadText(bytes.NewReader(content), name)
	return func(in *solver.Instance) (*solver.Schedule, error) { return ParseSchedule(text, in) }, name, err
}

var (
	commentLine = regexp.MustCompile(`(?m)^[ \t]*(?:# |//|%).*$`)
	// A heading on a line of its own, or the likes of "order =".
	orderTitle = regexp.MustCompile(
		`(?i)^(?:[^\d\n]*[=:]|"?(?:job[ _]?)?(?:jobs?|order|sequence|permutation)"?[,;\t ]*\n)`)
	arrows    = strings.NewReplacer("->", ",", "=>", ",", "→", ",", ">", ",", "–", ",", "—", ",")
	jobNumber = regexp.MustCompile(`(?i)^(?:j|job)?[ _]?(\d+)$`)
	jobWord   = regexp.MustCompile(`(?i)\bjob +`)
)

// ParseOrder reads an order as [Parser.Order] does. It tries plain numbers, then the jobs' names, and then the likes of J3.
func ParseOrder(text string, in *solver.Instance) ([]int, error) {
	if order, isPlain := plainNumbers(text); isPlain {
		if order, err := fromNumbers(order, in); err == nil {
			return order, nil
		}
	}
	bare := strings.TrimSpace(commentLine.ReplaceAllString(text, ""))
	bare = arrows.Replace(strings.Trim(orderTitle.ReplaceAllString(bare, ""), " \t\n[](){}<>;"))
	const tightest = ",;\t\n -|"
	byNumber, err := orderByNumbers(splitJobs(jobWord.ReplaceAllString(bare, "J"), tightest), in)
	if err == nil && !strings.ContainsAny(bare, "Jj") {
		return byNumber, nil
	}
	for _, names := range [][]string{
		splitJobs(text, ","), splitJobs(bare, "\n"), splitJobs(bare, ","), splitJobs(bare, ",;\t\n"),
		splitJobs(bare, "-"), splitJobs(bare, ",;\t\n "), splitJobs(bare, tightest),
	} {
		if byName := orderByNames(names, in); byName != nil {
			return byName, in.CheckOrder(byName)
		}
	}
	return byNumber, err
}

func splitJobs(text, separators string) []string {
	var jobs []string
	for job := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if job := strings.TrimSpace(job); job != "" {
			jobs = append(jobs, job)
		}
	}
	return jobs
}

func orderByNumbers(jobs []string, in *solver.Instance) ([]int, error) {
	order := make([]int, len(jobs))
	for k, job := range jobs {
		match := jobNumber.FindStringSubmatch(strings.Trim(job, `"'`))
		if match == nil {
			return nil, fmt.Errorf("%.40q is neither a job's number nor its name", job)
		}
		order[k], _ = strconv.Atoi(match[1]) // an overflow gives the largest value, which is refused
	}
	return fromNumbers(order, in)
}

// plainNumbers spares a table of many thousand orders the patterns.
func plainNumbers(text string) (numbers []int, ok bool) {
	for field := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || r == ',' }) {
		number, err := strconv.ParseUint(field, 10, 31)
		if err != nil {
			return nil, false
		}
		numbers = append(numbers, int(number))
	}
	return numbers, true
}

// fromNumbers counts from 0 if a job is numbered so.
func fromNumbers(order []int, in *solver.Instance) ([]int, error) {
	if slices.Contains(order, 0) {
		if err := in.CheckOrder(order); err != nil {
			return nil, fmt.Errorf("it has a job 0, but does not list 0 to %d once each", in.Jobs()-1)
		}
		return order, nil
	}
	for k := range order {
		order[k]--
	}
	return order, in.CheckOrder(order)
}

// orderByNames returns nil unless every one is a job's name.
func orderByNames(names []string, in *solver.Instance) (order []int) {
	numbers := make(map[string]int, len(in.JobNames)) // from 1
	composed := map[string]int{}                      // an accent may be part of its letter, or follow it
	for job, name := range slices.Backward(in.JobNames) {
		numbers[name] = job + 1
		composed[norm.NFC.String(name)] = job + 1
	}
	for _, name := range names {
		unquoted := strings.Trim(name, `"'`)
		number := cmp.Or(numbers[name], numbers[unquoted], composed[norm.NFC.String(unquoted)])
		if number == 0 {
			return nil
		}
		order = append(order, number-1)
	}
	return order
}
