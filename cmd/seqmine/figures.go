package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/study"
	"github.com/seqmine/seqmine/plots"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/solver/heuristic"
	"github.com/seqmine/seqmine/store"
)

// figureChoice is the flags that say which figures are drawn, how, and where.
type figureChoice struct {
	out           string
	format        plots.Format
	size          [2]float64 // in millimetres
	bare, numbers bool

	packages, marks, beside []string
}

func (f *figureChoice) flags(c *cobra.Command, formatFlag string) {
	defer under(c, figuresHeading)()
	choiceFlag(c, &f.format, formatFlag, "png", "format of the figures", "png", "svg", "pdf")
	parsedFlag(c, &f.size, "size", "", "the figures' `size`, such as 85x60mm or 3.4x2.4in, or a width alone", parseSize)
	c.Flags().BoolVar(&f.bare, "bare", false, "move each figure's title and notes into a .txt file beside it")
	c.Flags().BoolVar(&f.numbers, "csv", false, "write each figure's numbers into a .csv file beside it")
}

func (f *figureChoice) choiceFlags(c *cobra.Command, packageUsage string) {
	defer under(c, figuresHeading)()
	list := func(text string) ([]string, error) { return strings.Split(text, ","), nil }
	gatheredFlag(c, &f.packages, "package", packageUsage+", such as 100x5", func(text string) ([]string, error) {
		return list(strings.ToLower(text))
	})
	gatheredFlag(c, &f.marks, "mark", "mark the sequence or method of this `name`", list)
	gatheredFlag(c, &f.beside, "beside", "show these `methods` too, such as neh,cds", list)
}

var sizeForm = regexp.MustCompile(`^([\d.]+)(?:(?:mm|cm|in)?[x×]([\d.]+))?(mm|cm|in)$`)

func parseSize(text string) (size [2]float64, err error) {
	const least, most = 40, 600
	parts := sizeForm.FindStringSubmatch(strings.ToLower(strings.ReplaceAll(text, " ", "")))
	if parts == nil {
		return size, errors.New("give a size with its unit, such as 85x60mm, 3.4x2.4in or 85mm")
	}
	for k := 0; k < len(size) && parts[1+k] != ""; k++ {
		size[k], _ = strconv.ParseFloat(parts[1+k], 64)
		if size[k] *= map[string]float64{"mm": 1, "cm": 10, "in": 25.4}[parts[3]]; size[k] < least || size[k] > most {
			return size, fmt.Errorf("each side must be from %d to %d mm", least, most)
		}
	}
	return size, nil
}

// keepPackages refuses a package that none of the instances is in.
func (f figureChoice) keepPackages(instances []store.Instance) ([]store.Instance, error) {
	all := store.Packages(instances)
	for _, name := range f.packages {
		if !slices.Contains(all, name) {
			return nil, fmt.Errorf("there is no package %q; there are: %s", name, strings.Join(all, ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(instances), func(in store.Instance) bool {
		return f.packages != nil && !slices.Contains(f.packages, in.Package())
	}), nil
}

// comparisonFigures draws the chosen packages, and runs the methods beside them that the comparison lacks.
func (a *app) comparisonFigures(
	ctx context.Context, f figureChoice, all study.Standings, instanceSet func(count int) string, reference string,
) ([]plots.Figure, error) {
	kept, err := f.keepPackages(all.Instances)
	if err != nil {
		return nil, err
	}
	s := study.Standings{Objective: all.Objective, Methods: slices.Clone(all.Methods), Instances: kept, Protocol: all.Protocol}
	for _, trials := range all.Trials {
		var own []pipeline.Trial
		for i, in := range all.Instances {
			if f.packages == nil || slices.Contains(f.packages, in.Package()) {
				own = append(own, trials[i])
			}
		}
		s.Trials = append(s.Trials, own)
	}
	f.beside = slices.DeleteFunc(slices.Clone(f.beside), func(name string) bool { return slices.Contains(s.Methods, name) })
	beside, err := a.methodsBeside(ctx, f, "", kept)
	if err != nil {
		return nil, err
	}
	trials, err := pipeline.Comparison{Options: heuristic.Options{Objective: s.Objective, Seed: 1}}.Run(ctx, beside, pipeline.Plain(kept))
	if err != nil {
		return nil, err
	}
	for m, method := range beside {
		s.Methods, s.Trials = append(s.Methods, method.Name()), append(s.Trials, trials[m])
	}
	names := strings.Join(s.Methods, ", ")
	for _, mark := range f.marks {
		m := slices.IndexFunc(s.Methods, func(name string) bool { return name == mark || strings.HasPrefix(name, mark+"@") })
		if m < 0 {
			return nil, fmt.Errorf("there is no method %q to mark; there are: %s", mark, names)
		}
		s.Methods[m] = "► " + s.Methods[m]
	}
	return s.Figures(instanceSet(len(kept)), reference), nil
}

func (a *app) methodsBeside(ctx context.Context, f figureChoice, db string, on []store.Instance) ([]heuristic.Method, error) {
	rules := ruleChoice{methods: f.beside, db: db}
	methods, err := a.parseRules(ctx, &rules)
	if err != nil {
		return nil, err
	}
	return methods, rules.Load(pipeline.Plain(on))
}

// writeFigures draws on all cores, and does nothing if there is no folder for them.
func (a *app) writeFigures(ctx context.Context, f figureChoice, figures ...plots.Figure) error {
	if f.out == "" || len(figures) == 0 {
		return nil
	}
	var taller []string
	for i := range figures {
		figure := &figures[i]
		figure.Width, figure.Height, figure.Bare, figure.Marks = f.size[0], f.size[1], f.bare, f.marks
		if _, height := figure.Size(); f.size[1] > 0 && height > f.size[1]+0.01 {
			taller = append(taller, fmt.Sprintf("%s (%.0f mm)", figure.Name, height))
		}
	}
	failures := make([]error, len(figures)) // so that one does not stop the others
	err := pipeline.Engine{}.Each(ctx, len(figures), func(_ context.Context, i int) error {
		figure := figures[i]
		path := filepath.Join(f.out, unsafeInName.ReplaceAllString(figure.Name, "-"))
		failures[i] = a.writeFigure(path+"."+string(f.format), figure, f.format)
		if f.bare {
			failures[i] = errors.Join(failures[i], a.writeFile(path+".txt", []byte(table.Printable(figure.Caption(), "")+"\n")))
		}
		if f.numbers && figure.Numbers != nil {
			failures[i] = errors.Join(failures[i], a.writeTable(path+".csv", figure.Numbers(), table.CSV))
		}
		return nil
	})
	if err = errors.Join(append(failures, err)...); err == nil {
		a.warnf("wrote %s to %s", table.Count(len(figures), "figure"), f.out)
	}
	if taller != nil {
		a.warnf("taller than asked, so that their text keeps its size: %s", strings.Join(taller, ", "))
	}
	return err
}

var unsafeInName = regexp.MustCompile(`[/\\:*?"<>|\x00-\x1f]`)
