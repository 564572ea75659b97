package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots/table"
)

type convertCommand struct {
	*app
	choice      instanceChoice
	out, format string
}

func (a *app) convert() *cobra.Command {
	s := &convertCommand{app: a}
	c := &cobra.Command{
		Use:   "convert INSTANCES...",
		Short: "Write instances as text, CSV, JSON or workbooks",
		Long: `Write any instances, built in or read from files, to DIR/NAME.FORMAT.
What is written reads back as the same shop.`,
		Example: "  seqmine convert taillard --out instances\n  seqmine convert orders.xlsx --out . --format txt",
		Args:    cobra.MinimumNArgs(1), RunE: a.action(s.run),
	}
	outFlag(c, &s.out, "`folder` for the files")
	choiceFlag(c, &s.format, "format", "json", "format of the files", "txt", "csv", "json", "xlsx")
	s.choice.layoutFlags(c)
	s.choice.shopFlags(c)
	return c
}

// notInFileName has what some file system forbids.
var notInFileName = regexp.MustCompile(`[<>:"/\\|?*\x00-\x1f]|^\.`)

func (s *convertCommand) run(ctx context.Context, sources []string) error {
	s.choice.sources = sources
	instances, err := s.loadInstances(ctx, s.choice)
	if err != nil {
		return err
	}
	var paths []string
	taken := map[string]bool{}
	for _, in := range instances {
		name := notInFileName.ReplaceAllString(fmt.Sprintf("%.50s", in.Name), "_")
		for taken[strings.ToLower(name)] {
			name += "_"
		}
		taken[strings.ToLower(name)] = true
		paths = append(paths, filepath.Join(s.out, name+"."+s.format))
	}
	if err := s.checkOutputs(paths...); err != nil {
		return err
	}
	lost := make([][]string, len(instances))
	err = pipeline.Engine{}.Each(ctx, len(instances), func(_ context.Context, k int) error {
		return s.streamFile(paths[k], func(w io.Writer) (err error) {
			lost[k], err = data.Write(w, instances[k], s.format)
			return err
		})
	})
	if err != nil {
		return err
	}
	if k := slices.IndexFunc(lost, func(what []string) bool { return what != nil }); k >= 0 {
		s.warnf("%s lacks %s; JSON keeps everything", paths[k], strings.Join(lost[k], " and "))
	}
	s.warnf("wrote %s to %s", table.Count(len(paths), "file"), s.out)
	return nil
}
