package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// The headings of a command's help, in their order. The first is for its own flags.
const (
	ownHeading     = "Flags:"
	shopHeading    = "The shop and its calendar:"
	figuresHeading = "Figures:"
	engineHeading  = "The computer:"
	answersHeading = "Answers to a file's questions, needed only when it asks:"
)

const headingKey = "heading"

// under lists, under a heading, the flags that are added until the function that it returns is called.
func under(c *cobra.Command, heading string) (end func()) {
	var earlier []*pflag.Flag
	c.Flags().VisitAll(func(flag *pflag.Flag) { earlier = append(earlier, flag) })
	return func() {
		c.Flags().VisitAll(func(flag *pflag.Flag) {
			if !slices.Contains(earlier, flag) {
				cobra.CheckErr(c.Flags().SetAnnotation(flag.Name, headingKey, []string{heading}))
			}
		})
	}
}

func groupHelp(root *cobra.Command) {
	cobra.AddTemplateFunc("grouped", groupedFlags)
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(),
		ownHeading+"\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}", "{{grouped .LocalFlags}}", 1))
}

func groupedFlags(all *pflag.FlagSet) string {
	const width = 120
	var groups []string
	for _, heading := range []string{ownHeading, shopHeading, figuresHeading, engineHeading, answersHeading} {
		group := &pflag.FlagSet{}
		all.VisitAll(func(flag *pflag.Flag) {
			if append(flag.Annotations[headingKey], ownHeading)[0] == heading {
				shown := *flag
				shown.Value = unwatched(flag) // whose type tells pflag that an empty default is none
				group.AddFlag(&shown)
			}
		})
		if group.HasFlags() {
			groups = append(groups, heading+"\n"+group.FlagUsagesWrapped(width))
		}
	}
	return strings.TrimSpace(strings.Join(groups, "\n"))
}
