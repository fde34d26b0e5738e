package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/toast"
)

func progressCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "progress [TEXT...]",
		Short: "Show percentages from a pipe in one toast",
		Long: `Show percentages from standard input in one toast. A line is "42", "3/8",
anything with "42%" in it, "42 STYLE" as for wob, "42!" as for xob, or
"# new text". Other lines are dropped, unless --passthrough prints them.

The toast stays while the pipe is open, and briefly after. It goes at once if
toastctl is killed. Whatever happens to it, the pipe is read to its end.`,
		Example:           "  (pv -n big.iso > /media/stick/big.iso) 2>&1 | toastctl progress Copying",
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	addToastFlags(cmd, "hide after this `time` without a line, until the next", "progress", "view", "view-scale")
	addFallbackFlag(cmd.Flags())
	passthrough := cmd.Flags().Bool("passthrough", false, "print the lines that are not progress, such as errors")
	cmd.RunE = run(func(ctx context.Context, s session) error {
		options, err := optionsWithFallback(ctx, cmd.Flags())
		if err != nil {
			return err
		}
		warnOfLimitedFlags(ctx, s, cmd.Flags())
		others := io.Discard
		if *passthrough {
			// A reader that leaves must not take toastctl along, and with it the job.
			signal.Ignore(syscall.SIGPIPE)
			others = os.Stdout
		}
		first := progressState{text: value.StripEscapes(strings.Join(s.args, " "))}
		m := &meter{session: s, flags: cmd.Flags(), options: options}
		return m.follow(ctx, first, followProgress(os.Stdin, others, first))
	})
	return cmd
}

// meter keeps a bar in step with a pipe.
type meter struct {
	session session
	flags   *pflag.FlagSet
	options []toast.Option
	// bar is nil until there is something to show.
	bar *toast.Progress
	// lineStyle is the one that the last line named, if any.
	lineStyle toast.Style
	warned    atomic.Pointer[string]
}

func (m *meter) follow(ctx context.Context, first progressState, input *progressInput) error {
	if !m.flags.Changed("duration") {
		m.show(ctx, first)
	}
	// A notification server would not see toastctl go.
	defer func() {
		if m.bar != nil && mayFallBack(m.flags) {
			_ = m.bar.Cancel(ctx) // Failing that, it expires.
		}
	}()
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case state, open := <-input.changed:
			if !open {
				return m.finish(ctx, input)
			}
			m.show(ctx, state)
		}
	}
}

func (m *meter) show(ctx context.Context, state progressState) {
	if m.bar == nil {
		m.report(sendAndCheckIcon(ctx, m.session, m.flags, func(ctx context.Context, changes ...toast.Option) (err error) {
			options := slices.Concat(m.options, changes, []toast.Option{toast.WithProgress(state.percent)})
			m.bar, err = m.session.StartProgress(ctx, state.text, options...)
			return err
		}))
		m.bar.OnError(m.report)
	} else {
		m.bar.SetText(state.text)
		m.bar.Set(state.percent)
	}
	if state.style == m.lineStyle {
		return
	}
	m.lineStyle = state.style
	// The flag's style serves for a line that names none, or none that the config has.
	usual := toast.Style(m.flags.Lookup("style").Value.String())
	err := m.bar.Apply(ctx, toast.WithStyle(cmp.Or(state.style, usual)))
	if state.style != "" && errors.Is(err, toast.ErrInvalidArgs) {
		err = m.bar.Apply(ctx, toast.WithStyle(usual))
	}
	m.report(err)
}

// report prints a failure once, and goes on: leaving would kill the job that writes.
func (m *meter) report(err error) {
	if err == nil || errors.Is(err, context.Canceled) {
		return
	}
	if last := m.warned.Swap(new(err.Error())); last == nil || *last != err.Error() {
		warn(err)
	}
}

func (m *meter) finish(ctx context.Context, input *progressInput) error {
	if input.err != nil || !input.understood {
		return cmp.Or(input.err, badUsage(`the input had no percentage: want lines such as "42", "42%%" or "3/8"`))
	}
	if err := briefly(ctx, m.bar.Stop); err != nil {
		m.report(err)
		return quietExit(exitCode(err))
	}
	return nil
}
