// Seqmine searches integer sequences for flow shop scheduling rules, and
// queries, plots and tests what it finds. Run `seqmine --help` for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/pipeline/rules"
	"github.com/seqmine/seqmine/store"
)

// Exit codes.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
	exitTerminated  = 143
)

var errTerminated = errors.New("terminated")

func main() {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		received := <-signals
		signal.Stop(signals) // a second one ends the process at once
		cancel(map[os.Signal]error{syscall.SIGTERM: errTerminated}[received])
	}()
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// app is what every command shares.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	started        bool // the arguments were accepted
}

// usageError is a wrong use that only a command's body can see.
type usageError struct{ error }

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	results := &watchedWriter{Writer: stdout}
	a := &app{stdin: stdin, stdout: results, stderr: stderr}
	root := a.root()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	switch {
	case context.Cause(ctx) == errTerminated:
		a.warn("terminated")
		return exitTerminated
	case ctx.Err() != nil:
		a.warn("interrupted")
		return exitInterrupted
	case results.err != nil:
		a.warn(results.err.Error())
		return exitFailure
	case err == nil:
		return 0
	}
	a.warn(err.Error() + remedy(err))
	if !a.started || errors.As(err, new(usageError)) || errors.As(err, new(rules.SyntaxError)) {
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
	case errors.Is(err, store.ErrOldFormat):
		return "; `seqmine migrate` adds that view"
	case errors.Is(err, rules.ErrNotInCatalogue):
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

Exit codes: 0 success, 1 failure, 2 wrong usage, 130 Ctrl-C, 143 SIGTERM.`,
		Example: "  seqmine search\n  seqmine top\n  seqmine plot --out figures",
		Version: pipeline.Version(), SilenceErrors: true, SilenceUsage: true,
	}
	if err := store.Supported(); err != nil {
		root.Version += "\nwarning: " + err.Error()
		root.Long += "\n\nWarning: " + err.Error()
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	cobra.EnableCommandSorting = false
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Search:", []*cobra.Command{a.fetch(), a.search(), a.merge(), a.runs(), a.migrate()}},
		{"Look at the results:", []*cobra.Command{a.top(), a.show(), a.query(), a.export(), a.plot(), a.report()}},
		{"Schedule:", []*cobra.Command{a.solve(), a.compare(), a.inspect()}},
		{"Test the findings:", []*cobra.Command{a.reproduce(), a.control(), a.validate(), a.tune()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, command := range group.commands {
			command.GroupID = group.title
			command.Flags().SortFlags = false
			completeChoices(command)
			root.AddCommand(command)
		}
	}
	return root
}

// action marks the end of cobra's checks: an error before it is a usage error.
func (a *app) action(do func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		a.started = true
		limitCores(command)
		return do(command.Context(), args)
	}
}

// limitCores holds all of the process, its garbage collector included, to --workers.
func limitCores(command *cobra.Command) {
	flag := command.Flags().Lookup("workers")
	if flag == nil {
		return
	}
	if workers, err := strconv.Atoi(flag.Value.String()); err == nil {
		runtime.GOMAXPROCS(min(workers, runtime.NumCPU()))
	}
}

// interruptibleStdin can be closed while a Read waits, and is when ctx ends.
func (a *app) interruptibleStdin(ctx context.Context) io.ReadCloser {
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(w, a.stdin)
		w.CloseWithError(err)
	}()
	return r
}
