package methods

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"math"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// Results is one method's rows in a file. It implements [pipeline.Recorded].
type Results struct {
	name   string
	trials map[string][]pipeline.Trial // by instance
	digest hash.Hash
}

// Name implements [heuristic.Method].
func (r *Results) Name() string { return r.name }

// Trials returns the rows for an instance.
func (r *Results) Trials(in *solver.Instance) []pipeline.Trial { return r.trials[in.Name] }

// Content is a digest of the rows.
func (r *Results) Content() string { return fmt.Sprintf("%x", r.digest.Sum(nil)) }

// Solve implements [heuristic.Method], by the instance's first row.
func (r *Results) Solve(_ context.Context, in *solver.Instance, _ heuristic.Options) (heuristic.Result, error) {
	if trials := r.Trials(in); trials != nil && trials[0].Order != nil {
		return trials[0].Result, nil
	}
	return heuristic.Result{}, fmt.Errorf("%w: %s has no order for it", heuristic.ErrNotApplicable, r.name)
}

// ResultsReader gathers the methods of several files.
type ResultsReader struct {
	Warn      func(message string) // if set, hears of rows for other instances
	Format    data.Format          // for the decimal mark, the encoding and notes
	Instances []*solver.Instance
	Objective solver.Objective
	Methods   []*Results // so far, in the order of their first rows

	byName map[string]*solver.Instance
	floors map[*solver.Instance]int64
}

func column(name, headings string, isNumber bool) data.Column {
	return data.Column{Name: name, Heading: regexp.MustCompile(`(?i)^(?:` + headings + `)$`), IsNumber: isNumber}
}

func (r *ResultsReader) columns() []data.Column {
	own := strings.ReplaceAll(r.Objective.String(), "-", "[-_ ]?")
	columns := []data.Column{
		column("instance", `instance(?:[ _]?name)?|inst\.?|problem`, false),
		column("method", `method|algorithm|algo|heuristic|solver`, false),
		column("order", `(?:job[ _]?)?(?:order|sequence)|permutation|solution`, false),
		column("queues", `queues`, false),
		column("seed", `seed|rep|replicate|repetition`, true),
		column("seconds", `(?:seconds|secs?|(?:run|wall)?[ _]?time)(?:[ _]?[(\[]?s(?:ec(?:onds)?)?[)\]]?)?`, true),
		column("value", `value|cost|objective[ _]?value|obj|(?:total[ _]?)?`+own, true),
		column("makespan", `makespan|c_?max`, true),
		column("flowtime", `(?:total[ _]?)?flow[ _]?time`, true),
		column("objective", `objective`, false),
		column("flow", `flow`, false),
		column("", `jobs|machines|n|m|(?:flowtime_)?a?rpd|gap|(?:lower|upper)_bound|best_\w+|reference|budget|iterations|workers`, false),
	}
	columns[0].Required = true
	return columns
}

// Read adds a file's rows. It refuses the file if any row is wrong, and names the first few.
func (r *ResultsReader) Read(content io.Reader, file string) error {
	records, err := r.Format.ReadRecords(content, file, r.columns())
	if errors.Is(err, data.ErrNoTable) {
		return fmt.Errorf("%w with the columns instance, method, and order or value", err)
	} else if err != nil {
		return err
	}
	const mostFaults = 10
	var faults []error
	var foreign []data.Record
	for _, record := range records {
		in := r.instanceNamed(record.Texts["instance"])
		if in == nil {
			foreign = append(foreign, record)
		} else if err := r.add(in, record, file); err != nil {
			faults = append(faults, fmt.Errorf("%s:%d: %w", file, record.Line, err))
		}
	}
	if len(faults) > mostFaults {
		faults = append(faults[:mostFaults], fmt.Errorf("%s: there are faults in %s", file, table.Count(len(faults)-mostFaults, "more row")))
	}
	if len(foreign) == len(records) {
		return fmt.Errorf(
			"%s:1: it names none of the instances, such as %q; --instances chooses them",
			file,
			r.Instances[0].Name,
		)
	} else if foreign != nil && r.Warn != nil {
		r.Warn(fmt.Sprintf("%s: left out %s for other instances, such as %.40q on line %d",
			file, table.Count(len(foreign), "row"), foreign[0].Texts["instance"], foreign[0].Line))
	}
	return errors.Join(faults...)
}

func (r *ResultsReader) instanceNamed(name string) *solver.Instance {
	if r.byName == nil {
		r.byName, r.floors = map[string]*solver.Instance{}, map[*solver.Instance]int64{}
		for _, in := range r.Instances {
			r.byName[data.NameKey(in.Name)] = in
		}
		for _, in := range r.Instances {
			r.byName[in.Name] = in
		}
	}
	return cmp.Or(r.byName[name], r.byName[data.NameKey(path.Base(filepath.ToSlash(name)))])
}

func (r *ResultsReader) add(in *solver.Instance, record data.Record, file string) error {
	trial, err := r.trialOf(in, record)
	if err != nil {
		return err
	}
	name := cmp.Or(record.Texts["method"], strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)))
	name = norm.NFKC.String(name)
	k := slices.IndexFunc(r.Methods, func(m *Results) bool { return strings.EqualFold(m.name, name) })
	if k < 0 {
		k, r.Methods = len(r.Methods), append(r.Methods, &Results{name, map[string][]pipeline.Trial{}, sha256.New()})
	}
	method := r.Methods[k]
	if method.name != name {
		return fmt.Errorf(
			"the method %.40q differs from %.40q only in case; spell them alike, or rename one",
			name,
			method.name,
		)
	}
	earlier := method.trials[in.Name]
	seed, hasSeed := record.Numbers["seed"]
	if !hasSeed {
		seed = float64(len(earlier) + 1) // rows with no seed are numbered
	}
	if trial.Seed = uint64(seed); seed < 0 || seed >= 1<<53 || seed != math.Trunc(seed) {
		return fmt.Errorf("the seed %s is not a whole number from 0 to 2^53", record.Texts["seed"])
	}
	if slices.ContainsFunc(earlier, func(t pipeline.Trial) bool { return t.Seed == trial.Seed }) {
		return fmt.Errorf("%.40s has a row for %s with the seed %d already", name, in.Name, trial.Seed)
	}
	method.trials[in.Name] = append(earlier, trial)
	fmt.Fprintln(method.digest, in.Name, trial.Seed, trial.Value(), trial.Elapsed, record.Texts["order"]+record.Texts["queues"])
	return nil
}

func (r *ResultsReader) trialOf(in *solver.Instance, record data.Record) (trial pipeline.Trial, err error) {
	if err := r.checkProblem(in, record); err != nil {
		return trial, err
	}
	seconds, isTimed := record.Numbers["seconds"]
	if seconds < 0 || seconds > 1e9 {
		return trial, fmt.Errorf("%s seconds cannot be a run's time", record.Texts["seconds"])
	}
	trial.Elapsed, trial.IsUntimed = time.Duration(math.Round(seconds*1e9)), !isTimed
	if _, isKnown := r.floors[in]; !isKnown {
		r.floors[in] = in.Floor(r.Objective)
	}
	text := cmp.Or(record.Texts["queues"], record.Texts["order"])
	if text == "" {
		return r.reported(trial, in, record)
	}
	schedule, err := ParseSchedule(text, in)
	if err != nil && in.Stations() != nil {
		return trial, fmt.Errorf("the plan does not fit %s: %w", in.Name, err)
	} else if err != nil {
		return trial, fmt.Errorf("the order for %s is no permutation of its %d jobs: %w", in.Name, in.Jobs(), err)
	}
	evaluate(&trial, in, r.Objective, schedule, r.floors[in])
	for _, claim := range []struct {
		column    string
		objective solver.Objective
	}{{"value", r.Objective}, {"makespan", solver.Makespan}, {"flowtime", solver.Flowtime}} {
		claimed, isClaimed := record.Numbers[claim.column]
		if !isClaimed {
			continue
		}
		cost := schedule.Cost(claim.objective)
		// A claim that was added up in floating point is off in its last digits.
		gap := math.Abs(claimed*math.Pow10(in.CostDecimals(claim.objective)) - float64(cost))
		if gap > 1e-9*math.Abs(float64(cost))+1e-6 {
			return trial, fmt.Errorf("it claims a %s of %s on %s, but its order gives %s", claim.objective,
				record.Texts[claim.column], in.Name, in.FormatCost(claim.objective, cost))
		}
	}
	return trial, nil
}

// checkProblem refuses a row that says that it is for another objective or flow.
func (r *ResultsReader) checkProblem(in *solver.Instance, record data.Record) error {
	if objective, err := solver.ParseObjective(record.Texts["objective"]); err == nil && objective != r.Objective {
		return fmt.Errorf("it is for the objective %s, and this comparison for %s", objective, r.Objective)
	}
	if flow, err := solver.ParseFlow(record.Texts["flow"]); err == nil && flow != in.Flow() {
		return fmt.Errorf("it is for the flow %s, and this comparison for %s", flow, in.Flow())
	}
	return nil
}

// reported takes a value at its word, unless it is provably wrong.
func (r *ResultsReader) reported(trial pipeline.Trial, in *solver.Instance, record data.Record) (pipeline.Trial, error) {
	value, hasValue := record.Numbers["value"]
	if !hasValue {
		value, hasValue = record.Numbers[r.Objective.String()]
	}
	if !hasValue {
		return trial, fmt.Errorf("it has neither an order nor a value of the %s", r.Objective)
	}
	const noise = 1e6 // 0.3 × 10 is not quite 3
	trial.IsReported, trial.Reported = true, math.Round(value*math.Pow10(in.CostDecimals(r.Objective))*noise)/noise
	if floor := r.floors[in]; trial.Reported < float64(floor) || trial.Reported > 1<<62 {
		return trial, fmt.Errorf("%v cannot be a %s of %s, where no order gives less than %s", value, r.Objective,
			in.Name, in.FormatCost(r.Objective, floor))
	}
	trial.Cost = int64(math.Round(trial.Reported))
	return trial, nil
}
