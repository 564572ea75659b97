package methods

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// This file brings a researcher's own method into a comparison, as a program or as a table of results.
// Every order is evaluated here, whatever is claimed for it.

// Program is a method that runs a command for each instance. It implements [pipeline.Runner].
type Program struct {
	name      string
	arguments []string
}

var placeholder = regexp.MustCompile(`\{[a-z]+\}`)

var placeholders = []string{"{file}", "{seconds}", "{seed}", "{objective}", "{flow}"}

// ParseProgram reads "NAME=COMMAND ARGUMENTS…". Quotation marks keep an argument whole, and nothing else
// of a shell's applies. In each argument {file}, {seconds}, {seed}, {objective} and {flow} are filled in.
func ParseProgram(text string) (*Program, error) {
	name, command, _ := strings.Cut(text, "=")
	arguments, isClosed := splitCommand(command)
	if name = strings.TrimSpace(name); !isClosed || name == "" || len(arguments) == 0 {
		return nil, errors.New(
			`give a name, = and a command with its quotation marks closed, such as "mine=python3 mine.py {file}"`,
		)
	}
	for _, argument := range arguments {
		if placeholder.FindString(argument) == argument && argument != "" && !slices.Contains(placeholders, argument) {
			return nil, fmt.Errorf("%s is not one of %s", argument, strings.Join(placeholders, ", "))
		}
	}
	if _, err := exec.LookPath(arguments[0]); err != nil {
		return nil, err
	}
	return &Program{name, arguments}, nil
}

// splitCommand leaves a backslash as it is, as paths and patterns need it. Only before a quotation mark
// or a space that would otherwise end something does it make that an ordinary character.
func splitCommand(command string) (arguments []string, isClosed bool) {
	var argument []byte // nil between two
	var quote byte
	isSpecial := func(c byte) bool { return c == quote || quote == 0 && strings.IndexByte("'\" \t\r\n", c) >= 0 }
	command += " "
	for k := 0; k < len(command); k++ {
		switch c := command[k]; {
		case c == '\\' && quote != '\'' && k+2 < len(command) && isSpecial(command[k+1]):
			k++
			argument = append(argument, command[k])
		case !isSpecial(c):
			argument = append(argument, c)
		case c == '\'' || c == '"':
			quote ^= c
			argument = append([]byte{}, argument...)
		case argument != nil:
			arguments, argument = append(arguments, string(argument)), nil
		}
	}
	return arguments, quote == 0
}

// Name implements [heuristic.Method].
func (p *Program) Name() string { return p.name }

func (p *Program) takes(placeholder string) bool {
	return strings.Contains(strings.Join(p.arguments, " "), placeholder)
}

// IsRandom holds if the command takes a seed.
func (p *Program) IsRandom() bool { return p.takes("{seed}") }

// Files returns the arguments that name files, such as a script.
func (p *Program) Files() []string {
	return slices.DeleteFunc(slices.Clone(p.arguments), func(argument string) bool {
		info, err := os.Stat(argument)
		return err != nil || !info.Mode().IsRegular()
	})
}

// Content is a digest of the command and its [Program.Files]. A database keeps this, and never the command.
func (p *Program) Content() string {
	digest := sha256.New()
	fmt.Fprintf(digest, "%q", p.arguments)
	for _, name := range p.Files() {
		if file, err := os.Open(name); err == nil {
			io.Copy(digest, file) // one that cannot be read fails the program, too
			file.Close()
		}
	}
	return fmt.Sprintf("%x", digest.Sum(nil))
}

// Solve implements [heuristic.Method]. A failure is its error.
func (p *Program) Solve(ctx context.Context, in *solver.Instance, options heuristic.Options) (heuristic.Result, error) {
	trial, err := p.Try(ctx, in, options)
	if trial.Failure != "" {
		err = fmt.Errorf("%s on %s: %s", p.name, in.Name, trial.Failure)
	}
	return trial.Result, err
}

// timeLimit allows a tenth more than the budget, and a second in which an interpreter starts and reads the file.
func timeLimit(budget time.Duration) time.Duration { return budget + budget/10 + time.Second }

// Try runs the program once. A crash, an overrun or a wrong answer is the trial's failure, and no error.
func (p *Program) Try(ctx context.Context, in *solver.Instance, options heuristic.Options) (pipeline.Trial, error) {
	file, err := os.CreateTemp("", "seqmine-*.json")
	if err != nil {
		return pipeline.Trial{}, err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	byJob := *in
	// The program gets setups for each pair of jobs, and the shifts as down times and breaks.
	byJob.FamilyNames, byJob.Hours, byJob.Aim = nil, calendar.Hours{}, nil
	if _, err := data.Write(file, &byJob, "json"); err != nil {
		return pipeline.Trial{}, err
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return pipeline.Trial{}, err
	}
	if options.Time == 0 && p.takes("{seconds}") {
		options.Time = time.Second // as for best
	}
	limited := ctx
	if options.Time > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, timeLimit(options.Time))
		defer cancel()
	}
	outcome, err := runProcess(limited, p.filledIn(file.Name(), in, options), file)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return pipeline.Trial{}, err
	}
	trial := pipeline.Trial{Elapsed: outcome.Elapsed}
	trial.CPU = outcome.CPU
	trial.Cores = max(int(math.Round(outcome.CPU.Seconds()/max(outcome.Elapsed.Seconds(), 1e-3))), 1)
	answer := lastLine(outcome.Stdout)
	schedule, wrongAnswer := ParseSchedule(answer, in)
	switch {
	case outcome.Err != nil && limited.Err() != nil:
		trial.Failure = fmt.Sprintf("it overran its %s, and was stopped after %s", options.Time, timeLimit(options.Time))
	case outcome.Err != nil:
		trial.Failure = strings.TrimSuffix(
			fmt.Sprintf("it crashed (%v): %.200s", outcome.Err, lastLine(outcome.Stderr)),
			": ",
		)
	case answer == "":
		trial.Failure = "it printed no order"
	case wrongAnswer != nil:
		trial.Failure = fmt.Sprintf("its last line, %.40q, is no order: %v", answer, wrongAnswer)
	default:
		evaluate(&trial, in, options.Objective, schedule, in.Floor(options.Objective))
	}
	return trial, nil
}

func (p *Program) filledIn(file string, in *solver.Instance, options heuristic.Options) []string {
	values := strings.NewReplacer("{file}", file, "{seconds}", strconv.FormatFloat(options.Time.Seconds(), 'f', -1, 64),
		"{seed}", fmt.Sprint(options.Seed), "{objective}", options.Objective.String(), "{flow}", in.Flow().String())
	arguments := slices.Clone(p.arguments)
	for k := 1; k < len(arguments); k++ {
		arguments[k] = values.Replace(arguments[k])
	}
	return arguments
}

// lastLine takes in the lines before, where NumPy or a JSON printer has folded a list over several.
func lastLine(output string) string {
	output = strings.TrimSpace(output)
	start := strings.LastIndexByte(output, '\n') + 1
	for k, depth := len(output)-1, 0; k >= 0 && strings.HasSuffix(output, "]"); k-- {
		if depth += strings.Count(output[k:k+1], "]") - strings.Count(output[k:k+1], "["); depth == 0 {
			start = min(start, k)
			break
		}
	}
	return strings.ToValidUTF8(output[start:], "\ufffd")
}

func evaluate(trial *pipeline.Trial, in *solver.Instance, objective solver.Objective, schedule *solver.Schedule, floor int64) {
	trial.Cost = schedule.Cost(objective)
	trial.Result = heuristic.Result{
		Order: schedule.Order(), Cost: trial.Cost, LowerBound: floor, Optimal: trial.Cost == floor, Elapsed: trial.Elapsed, Shop: in,
	}
	if in.Stations() != nil {
		trial.Queues = schedule.Queues()
	}
}
