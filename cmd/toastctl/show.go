package main

import (
	"context"
	"errors"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/toast"
)

const maxText = 64 << 10

// outcome is what `show --json` prints.
type outcome struct {
	ID     toast.ID     `json:"id"`
	Reason toast.Reason `json:"reason,omitempty"`
}

// showFlags are the flags that show has and progress has not.
type showFlags struct {
	*pflag.FlagSet
	wait, owned, noStdin bool
}

func showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show [TEXT...]",
		Short: "Show a toast",
		Long: `Show a toast. The text comes from standard input if TEXT is "-", or if there is
no TEXT, --progress, --view or --field. In a "while read" loop, give --no-stdin
with a title or icon alone, so that the loop keeps its input.`,
		Example: `  toastctl show "Backup finished"
  toastctl show --style error --title "Build failed" --duration long "3 tests fail"
  date | toastctl show --gravity top-right`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	addToastFlags(cmd, "short, long, or a `time` such as 5s or 800ms (default short)")
	addFallbackFlag(cmd.Flags())
	flags := &showFlags{FlagSet: cmd.Flags()}
	flags.BoolVarP(&flags.noStdin, "no-stdin", "n", false, "leave standard input alone, though there is no TEXT")
	flags.BoolVarP(&flags.wait, "wait", "w", false, "wait until it has gone; exit with 1 unless it expired")
	flags.BoolVar(&flags.owned, "owned", false, "like --wait, and the toast goes even if toastctl is killed")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		// Catching signals costs two threads, and a key press has nothing to undo.
		ctx := context.Background()
		if flags.wait || flags.owned || flags.readsInput(args) {
			ctx = untilInterrupted()
		}
		return runIn(ctx, cmd, args, flags.show)
	}
	return withJSON(cmd)
}

func (f *showFlags) show(ctx context.Context, s session) error {
	options, err := optionsWithFallback(ctx, f.FlagSet)
	if err != nil {
		return err
	}
	text, err := f.text(ctx, s.args)
	if err != nil {
		return err
	}
	if mayFallBack(f.FlagSet) {
		text = value.StripEscapes(text)
	}
	warnOfLimitedFlags(ctx, s, f.FlagSet)
	if !f.owned {
		options = append(options, toast.Detached())
	}
	if f.wait || f.owned {
		return f.showAndWait(ctx, s, s.MakeText(text, toast.Short, options...))
	}
	var id toast.ID
	err = sendAndCheckIcon(ctx, s, f.FlagSet, func(ctx context.Context, changes ...toast.Option) (err error) {
		id, err = s.Show(ctx, text, append(options, changes...)...)
		return err
	})
	if err != nil {
		return err
	}
	return s.print(outcome{ID: id})
}

func (f *showFlags) readsInput(args []string) bool {
	if len(args) > 0 {
		return len(args) == 1 && args[0] == "-"
	}
	// A bar is often shown from a `while read` loop, whose input is not ours.
	return !f.noStdin && !f.Changed("progress") && !f.Changed("view") && !f.Changed("field") && !isTerminal(os.Stdin)
}

func (f *showFlags) text(ctx context.Context, args []string) (string, error) {
	if !f.readsInput(args) {
		return strings.Join(args, " "), nil
	}
	if f.noStdin {
		return "", badUsage(`got both "-" and --no-stdin, want one of them`)
	}
	// The hint comes first, as a loop's input may never end.
	if len(args) == 0 && (f.Changed("title") || f.Changed("icon")) && isTerminal(os.Stderr) && inputIsSharedWithParent() {
		printHint(`reading the text from standard input; give --no-stdin to leave that to a "while read" loop, or "-" to silence this`)
	}
	text, err := readAll(ctx, "-", maxText)
	return strings.TrimRight(string(text), "\r\n"), err
}

func (f *showFlags) showAndWait(ctx context.Context, s session, t *toast.Toast) error {
	var reason toast.Reason
	err := sendAndCheckIcon(ctx, s, f.FlagSet, func(ctx context.Context, changes ...toast.Option) error {
		t.Set(changes...)
		return t.Show(ctx)
	})
	if err == nil {
		reason, err = t.Wait(ctx)
	}
	if ctx.Err() != nil {
		return briefly(context.WithoutCancel(ctx), t.Cancel)
	}
	if reason == "" {
		return err
	}
	if err := errors.Join(err, s.print(outcome{t.ID(), reason})); err != nil || reason == toast.Expired {
		return err
	}
	return answerNo("the toast ended early: %s", reason)
}
