package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/batch"
	"github.com/seqmine/seqmine/solver/heuristic"
)

// checkedFlag is checked as it is parsed, so that a bad value is a usage error.
type checkedFlag struct {
	set     func(text string) error
	text    string
	choices []string // for the help and shell completion
}

func (f *checkedFlag) String() string { return f.text }

// Type stands for the value in the help, unless the usage quotes a word for it.
func (f *checkedFlag) Type() string { return strings.Join(f.choices, "|") }

func (f *checkedFlag) Set(text string) error {
	f.text = text
	return f.set(text)
}

// parsedFlag adds a flag whose default, unless empty, is parsed like any value.
func parsedFlag[T any](
	c *cobra.Command, target *T, name, initial, usage string, parse func(string) (T, error), choices ...string,
) {
	flag := &checkedFlag{choices: choices, set: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}
	if initial != "" {
		cobra.CheckErr(flag.Set(initial))
	}
	c.Flags().Var(flag, name, usage)
}

// gatheredFlag adds a flag that may be repeated.
func gatheredFlag[T any](c *cobra.Command, target *[]T, name, usage string, parse func(string) ([]T, error)) {
	c.Flags().Var(&checkedFlag{set: func(text string) error {
		values, err := parse(text)
		*target = append(*target, values...)
		return err
	}}, name, usage+"; may be repeated")
	cobra.CheckErr(c.Flags().SetAnnotation(name, addsUp, []string{"true"}))
}

func choiceFlag[T ~string](c *cobra.Command, target *T, name, initial, usage string, choices ...string) {
	parsedFlag(c, target, name, initial, usage, func(text string) (T, error) {
		if !slices.Contains(choices, text) {
			return "", fmt.Errorf("use %s", strings.Join(choices, ", "))
		}
		return T(text), nil
	}, choices...)
}

func parseCount(most int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < 1 || n > most {
			return 0, fmt.Errorf("give a whole number from 1 to %d", most)
		}
		return n, nil
	}
}

func countFlag(c *cobra.Command, target *int, name, initial, usage string, most int) {
	parsedFlag(c, target, name, initial, usage, parseCount(most))
}

func completeChoices(c *cobra.Command) {
	c.Flags().VisitAll(func(flag *pflag.Flag) {
		if checked, ok := flag.Value.(*checkedFlag); ok && checked.choices != nil {
			cobra.CheckErr(c.RegisterFlagCompletionFunc(flag.Name,
				cobra.FixedCompletions(checked.choices, cobra.ShellCompDirectiveNoFileComp)))
		}
	})
}

func formatFlag(c *cobra.Command, format *table.Format) {
	choiceFlag(c, format, "format", "table", "how to print", "table", "csv", "json")
}

func schemeFlag(c *cobra.Command, scheme *solver.Scheme, initial string) {
	parsedFlag(c, scheme, "scheme", initial, "how terms become weights", solver.ParseScheme, "shift", "mask", "mirror",
		"rising", "falling")
}

func objectiveNames() (names []string) {
	for _, o := range solver.Objectives() {
		names = append(names, o.String())
	}
	return names
}

func objectiveFlag(c *cobra.Command, objective *solver.Objective) {
	names := objectiveNames()
	parsedFlag(c, objective, "objective", "makespan", "`name` of what to minimise: "+strings.Join(names, ", "),
		solver.ParseObjective, names...)
}

func seedFlag(c *cobra.Command, seed *uint64) {
	parsedFlag(c, seed, "seed", "1", "`number` that fixes all that is random", func(text string) (uint64, error) {
		n, err := strconv.ParseUint(text, 0, 64)
		if err != nil {
			return 0, errors.New("give one whole number, from 0")
		}
		return n, nil
	})
}

func engineFlags(c *cobra.Command, engine *pipeline.Engine) {
	defer under(c, engineHeading)()
	countFlag(c, &engine.Workers, "workers", "", "use `N` cores (default all)", 1024)
	parsedFlag(c, &engine.Kernel, "kernel", "auto", "instructions to use", batch.ParseKernel, "auto", "avx512",
		"avx2", "neon", "go")
}

// methodFlags adds what steers the methods of solve and compare.
func methodFlags(c *cobra.Command, comparison *pipeline.Comparison) {
	duration := func(text string) (time.Duration, error) {
		d, err := time.ParseDuration(text)
		if err != nil || d <= 0 {
			return 0, fmt.Errorf("give a time with its unit, such as 2ms or 5s")
		}
		return d, nil
	}
	names := objectiveNames()
	parsedFlag(c, new(string), "objective", "makespan",
		"`name` of what to minimise: "+strings.Join(names, ", ")+"; with commas, each next one decides ties",
		func(list string) (string, error) {
			var objectives []solver.Objective
			for name := range strings.SplitSeq(list, ",") {
				o, err := solver.ParseObjective(strings.TrimSpace(name))
				if err == nil && slices.Contains(objectives, o) {
					err = fmt.Errorf("%s is named twice", o)
				}
				if objectives = append(objectives, o); err != nil {
					return "", err
				}
			}
			comparison.Objective, comparison.Then = objectives[0], append([]solver.Objective(nil), objectives[1:]...)
			return list, nil
		}, names...)
	seedFlag(c, &comparison.Seed)
	countFlag(c, &comparison.Iterations, "iterations", "",
		"stop ga or ig after `N` iterations; the result then repeats exactly", math.MaxInt32)
	countFlag(c, &comparison.Width, "width", "",
		"make one pass of the beam, `W` wide; with --time, widen no further", math.MaxInt32)
	parsedFlag(c, &comparison.Time, "time", "",
		"give best, beam, exact, ga or ig this `duration` per instance, such as 5s", duration)
	parsedFlag(c, &comparison.TimePerCell, "time-per-cell", "",
		"likewise, after jobs × machines × this `duration`, such as 2ms", duration)
	c.MarkFlagsMutuallyExclusive("time", "time-per-cell")
	engineFlags(c, &comparison.Engine)
	cobra.CheckErr(c.RegisterFlagCompletionFunc("method",
		cobra.FixedCompletions(heuristic.Names(), cobra.ShellCompDirectiveDefault)))
}

func outFlag(c *cobra.Command, out *string, usage string) {
	parsedFlag(c, out, "out", "", usage+" (required)", nonEmpty)
	cobra.CheckErr(c.MarkFlagRequired("out"))
}

func nonEmpty(text string) (string, error) {
	if strings.TrimSpace(text) == "" {
		return "", fmt.Errorf("it must not be empty")
	}
	return text, nil
}
