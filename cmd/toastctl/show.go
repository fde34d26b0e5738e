package main

import (
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toastd/toastd/toast"
)

const maxText = 64 << 10

// outcome is what `show --json` prints.
type outcome struct {
	ID     toast.ID     `json:"id"`
	Reason toast.Reason `json:"reason,omitempty"`
}

func showCommand() *cobra.Command {
	var wait, owned bool
	cmd := &cobra.Command{
		Use:   "show [TEXT...]",
		Short: "Show a toast",
		Long: `Show a toast. The text comes from standard input if TEXT is "-", or if there is
no TEXT, --progress or --view.`,
		Example: `  toastctl show "Backup finished"
  toastctl show --style error --title "Build failed" --duration long "3 tests fail"
  date | toastctl show --gravity 'top|right'`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	addToastFlags(cmd, "short, long, or a `time` such as 5s or 800ms (default short)")
	cmd.Flags().BoolVarP(&wait, "wait", "w", false, "wait until it has gone; exit with 1 unless it expired")
	cmd.Flags().BoolVar(&owned, "owned", false, "like --wait, and the toast goes even if toastctl is killed")
	cmd.RunE = run(func(ctx context.Context, s session) error {
		options, err := toastOptions(cmd.Flags())
		if err != nil {
			return err
		}
		text, err := showText(ctx, s.args, cmd.Flags())
		if err != nil {
			return err
		}
		if !owned {
			options = append(options, toast.Detached())
		}
		if wait || owned {
			return showAndWait(ctx, s, s.MakeText(text, toast.Short, options...))
		}
		return briefly(ctx, func(ctx context.Context) error {
			id, err := s.Show(ctx, text, options...)
			if err != nil {
				return err
			}
			return s.print(outcome{ID: id})
		})
	})
	return withJSON(cmd)
}

func showText(ctx context.Context, args []string, flags *pflag.FlagSet) (string, error) {
	switch {
	case len(args) == 1 && args[0] == "-":
	case len(args) > 0:
		return strings.Join(args, " "), nil
	case flags.Changed("progress"), flags.Changed("view"), inputIsTerminal():
		// A bar is often shown from a `while read` loop, whose input is not ours.
		return "", nil
	}
	text, err := readAll(ctx, "-", maxText)
	return strings.TrimRight(string(text), "\r\n"), err
}

func showAndWait(ctx context.Context, s session, t *toast.Toast) error {
	var reason toast.Reason
	err := briefly(ctx, t.Show)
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
