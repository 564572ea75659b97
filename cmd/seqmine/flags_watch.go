package main

import (
	"encoding/csv"
	"errors"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// watchedFlag speaks up when a later value replaces an earlier one, and words the library's errors for people.
type watchedFlag struct {
	pflag.Value
	replaced func(earlier, later string) // nil if the values add up
	given    *string
}

func (f *watchedFlag) Set(text string) error {
	err := f.Value.Set(text)
	switch {
	case errors.As(err, new(*strconv.NumError)) && f.Type() == "bool":
		return errors.New("give true or false, or no value")
	case errors.As(err, new(*csv.ParseError)):
		return errors.New(`put commas between the names, and "quotation marks" around one that has a comma or a quote`)
	case err == nil && f.given != nil && *f.given != text && f.replaced != nil:
		f.replaced(*f.given, text)
	}
	f.given = &text
	return err
}

// String tells the help that an empty list is no default worth showing.
func (f *watchedFlag) String() string {
	if text := f.Value.String(); text != "[]" {
		return text
	}
	return ""
}

// addsUp marks a flag of our own whose values do not replace each other.
const addsUp = "adds-up"

// watchFlags warns of a repeated flag, and does not refuse it: scripts rely on the last one counting.
func (a *app) watchFlags(c *cobra.Command) {
	c.Flags().VisitAll(func(flag *pflag.Flag) {
		watched := &watchedFlag{Value: flag.Value}
		if _, isList := flag.Value.(pflag.SliceValue); !isList && flag.Annotations[addsUp] == nil {
			watched.replaced = func(earlier, later string) {
				a.warnf("--%s takes one value, so %q is used and %q is not", flag.Name, later, earlier)
			}
		}
		flag.Value = watched
	})
	for _, subcommand := range c.Commands() {
		a.watchFlags(subcommand)
	}
}

func unwatched(flag *pflag.Flag) pflag.Value {
	if watched, ok := flag.Value.(*watchedFlag); ok {
		return watched.Value
	}
	return flag.Value
}
