package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/methods"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
)

// outsideChoice is the flags that bring in a researcher's own methods.
type outsideChoice struct {
	programs []*methods.Program
	results  []string
}

func (o *outsideChoice) flags(c *cobra.Command) {
	gatheredFlag(c, &o.programs, "program", "run your own `NAME=COMMAND`, with no shell; {file}, {seconds} and {seed} are "+
		"filled in, and its last line is its order", func(text string) ([]*methods.Program, error) {
		program, err := methods.ParseProgram(text)
		return []*methods.Program{program}, err
	})
	c.Flags().StringArrayVar(&o.results, "results", nil, "take results from a `file` with the columns instance, method, "+
		"and order or value, and perhaps seed and seconds; may be repeated")
}

func (s *compareCommand) addOutside(ctx context.Context, instances []*solver.Instance) error {
	own := len(s.methods)
	for _, program := range s.outside.programs {
		s.noteInputs(program.Files()...)
		s.methods = append(s.methods, program)
	}
	reader := methods.ResultsReader{
		Format: s.choice.Format, Warn: s.warn,
		Instances: instances, Objective: s.comparison.Objective,
	}
	for _, path := range s.outside.results {
		file, name, err := s.open(ctx, path)
		if err != nil {
			return err
		}
		if err := errors.Join(reader.Read(file, name), file.Close()); err != nil {
			return err
		}
	}
	for _, results := range reader.Methods {
		s.methods = append(s.methods, results)
	}
	for _, method := range s.methods[own:] {
		if slices.Contains(s.standings.Methods, method.Name()) {
			return fmt.Errorf("two methods are named %q; rename the program, or the one in the results", method.Name())
		}
		s.standings.Methods = append(s.standings.Methods, method.Name())
	}
	return nil
}

// content returns a digest of what a method's name stands for.
func (s *compareCommand) content(name string) string {
	if own, ok := s.methods[slices.Index(s.standings.Methods, name)].(interface{ Content() string }); ok {
		return own.Content()
	}
	return s.rules.Content(name)
}

// reportFailures names each program's first.
func (s *compareCommand) reportFailures() {
	for m, trials := range s.standings.Trials {
		var failures []string
		for i, trial := range trials {
			for _, run := range trial.Runs() {
				if run.Failure != "" {
					failures = append(
						failures,
						fmt.Sprintf("%s with the seed %d: %s", s.standings.Instances[i].Name, run.Seed, run.Failure),
					)
				}
			}
		}
		if failures != nil {
			s.warnf("%s failed in %s, which its means leave out; --per-instance lists them. The first is on %s",
				s.methods[m].Name(), table.Count(len(failures), "run"), failures[0])
		}
	}
}
