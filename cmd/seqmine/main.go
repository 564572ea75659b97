// Seqmine searches integer sequences for flow shop scheduling rules, and
// queries, plots and tests what it finds. Run `seqmine --help` for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/methods"
	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

// Exit codes.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
	exitBrokenPipe  = 141 // as if SIGPIPE had ended the process

)

func main() {
	os.Exit(run(signalContext(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// app is what every command shares.
type app struct {
	given          func(flag string) bool // on the command line
	stdin          io.Reader
	stdout, stderr io.Writer
	started        bool // the arguments were accepted
	inputs         []inputFile
	named          []string // the outputs whose names the user has typed
}

// usageError is a wrong use that only a command's body can see.
type usageError struct{ error }

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	results := &watchedWriter{Writer: stdout}
	a := &app{stdin: stdin, stdout: results, stderr: stderr}
	root := a.root()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	lostWork := errors.Join(failedOutputs(err)...)
	if lostWork != nil && (ctx.Err() != nil || results.err != nil) {
		a.warn(lostWork.Error())
	}
	switch ended, isTerminated := context.Cause(ctx).(terminated); {
	case isTerminated:
		a.warn(ended.Error())
		return ended.exitCode()
	case ctx.Err() != nil:
		a.warn("interrupted")
		return exitInterrupted
	case errors.Is(results.err, syscall.EPIPE):
		return exitBrokenPipe
	case results.err != nil:
		a.warn(results.err.Error())
		return exitFailure
	case err == nil:
		return 0
	}
	a.warn(err.Error() + remedy(err))
	if !a.started || errors.As(err, new(usageError)) || errors.As(err, new(methods.SyntaxError)) {
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", command.CommandPath())
		return exitUsage
	}
	return exitFailure
}

// remedy finishes a package's error with the flag that mends it.
func remedy(err error) string {
	switch {
	case errors.Is(err, store.ErrNameTaken):
		return " with --run"
	case errors.Is(err, methods.ErrNotInCatalogue):
		return "; run `seqmine fetch`, or pass --dump or a b-file"
	}
	return ""
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "seqmine",
		Short: "Search integer sequences for flow shop scheduling rules",
		Long: `Seqmine uses each OEIS sequence as weights that fold a flow shop into two
pseudo-machines, orders the jobs by Johnson's rule, and stores every makespan.

Exit codes: 0 success, 1 failure, 2 wrong usage, 130 Ctrl-C, 141 a closed pipe,
and 129, 131 or 143 for SIGHUP, SIGQUIT or SIGTERM.`,
		Example: "  seqmine search\n  seqmine top\n  seqmine plot --out figures",
		Version: pipeline.Version(), SilenceErrors: true, SilenceUsage: true,
	}
	if err := store.Supported(); err != nil {
		root.Version += "\nwarning: " + err.Error()
		root.Long += "\n\nWarning: " + err.Error()
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	groupHelp(root)
	cobra.EnableCommandSorting = false
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Search:", []*cobra.Command{a.fetch(), a.search(), a.merge(), a.runs(), a.migrate()}},
		{"Look at the results:", []*cobra.Command{a.top(), a.show(), a.query(), a.export(), a.plot(), a.report()}},
		{"Schedule:", []*cobra.Command{a.solve(), a.compare(), a.template(), a.inspect(), a.convert()}},
		{"Test the findings:", []*cobra.Command{a.reproduce(), a.control(), a.validate(), a.tune()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, command := range group.commands {
			command.GroupID = group.title
			command.Flags().SortFlags = false
			completeChoices(command)
			a.watchFlags(command)
			root.AddCommand(command)
		}
	}
	return root
}

// action marks the end of cobra's checks: an error before it is a usage error.
func (a *app) action(do func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		a.started, a.given = true, command.Flags().Changed
		a.limitCores(command)
		return do(command.Context(), args)
	}
}

// limitCores holds all of the process, its garbage collector included, to --workers, and those to the cores.
func (a *app) limitCores(command *cobra.Command) {
	flag := command.Flags().Lookup("workers")
	if flag == nil {
		return
	}
	workers, err := strconv.Atoi(flag.Value.String())
	if err != nil {
		return // the default
	}
	if cores := runtime.NumCPU(); workers > cores {
		a.warnf("--workers %d is more than the %s here, and would only be slower; using %d",
			workers, table.Count(cores, "core"), cores)
		workers = cores
		cobra.CheckErr(unwatched(flag).Set(strconv.Itoa(workers)))
	}
	runtime.GOMAXPROCS(workers)
}
