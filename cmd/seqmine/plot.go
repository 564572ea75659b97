package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/report"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

func (a *app) plot() *cobra.Command {
	choice := runChoice{takesComparison: true}
	var figures figureChoice
	c := &cobra.Command{
		Use:   "plot",
		Short: "Draw a search's figures, or a comparison's",
		Long: `Draw a search's scatter plots, their overview, the histogram beside the classical
rules, and any sweep, control and validation; or draw a comparison's figures.`,
		Example: `  seqmine plot --out figures --format pdf
  seqmine plot --out paper --format pdf --size 85x60mm --bare --package 100x5 --mark A088661 --beside neh`,
		Args: cobra.NoArgs,
		RunE: a.action(func(ctx context.Context, _ []string) error {
			if err := checkFolder(figures.out); err != nil {
				return err
			}
			return a.readRun(ctx, choice, func(db *store.DB, run store.Run) error {
				draw := a.plotSearch
				if run.Source == store.FromComparison {
					draw = a.plotComparison
				}
				drawn, err := draw(ctx, &figures, choice.path, db, run)
				if err != nil {
					return err
				}
				return a.writeFigures(ctx, figures, drawn...)
			})
		}),
	}
	choice.flags(c)
	outFlag(c, &figures.out, "`folder` for the figures")
	figures.flags(c, "format")
	figures.choiceFlags(c, "draw only the instances of this `size`")
	return c
}

func (a *app) plotComparison(ctx context.Context, f *figureChoice, _ string, db *store.DB, run store.Run) ([]plots.Figure, error) {
	if f.packages == nil && f.marks == nil && f.beside == nil {
		return report.ComparisonFigures(ctx, db, run)
	}
	standings, err := study.StoredStandings(ctx, db, run)
	if err != nil {
		return nil, err
	}
	instanceSet := func(count int) string {
		return fmt.Sprintf("%s (%.40s)", table.Count(count, "instance"), run.InstanceSet)
	}
	return a.comparisonFigures(ctx, *f, standings, instanceSet, report.ReferenceOf(standings, run))
}

func (a *app) plotSearch(ctx context.Context, f *figureChoice, path string, db *store.DB, run store.Run) ([]plots.Figure, error) {
	instances, err := db.Instances(ctx, run)
	for k := 0; err == nil && k < len(f.marks); k++ {
		f.marks[k], err = labelIn(run, f.marks[k])
	}
	if err != nil {
		return nil, err
	}
	choice := study.FigureChoice{Packages: f.packages, Marks: f.marks}
	if choice.Beside, err = a.methodsBeside(ctx, *f, path, instances); err != nil {
		return nil, err
	}
	figures, err := choice.Of(ctx, db, run)
	trials, controlErr := db.Control(ctx, run)
	validations, validationsErr := db.Validations(ctx, run)
	if study.IsFair(trials) && f.packages == nil {
		figures = append(figures, study.ControlFigure(run.Name, trials))
	}
	for k := 0; k < len(validations) && f.packages == nil; k++ {
		figure := study.ValidationFigure(validations[k])
		figure.Name += strings.TrimPrefix(validations[k].TestRun, run.Name)
		figures = append(figures, figure)
	}
	return figures, cmp.Or(err, controlErr, validationsErr)
}
