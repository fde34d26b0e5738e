package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toastd/toastd/toast"
)

// A toast that must stay is renewed, as one long duration would let it hold the
// screen while others wait.
const (
	renewEvery = 2 * time.Second
	renewFor   = 6 * time.Second
)

func progressCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "progress [TEXT...]",
		Short: "Show percentages from a pipe in one toast",
		Long: `Show percentages from standard input in one toast. A line is "42", "3/8",
anything with "42%" in it, "42 STYLE" as for wob, "42!" as for xob, or
"# new text". Other lines are ignored.

The toast stays while the pipe is open, and briefly after. It goes at once if
toastctl is killed. Whatever happens to it, the pipe is read to its end.`,
		Example:           "  (pv -n big.iso > /media/stick/big.iso) 2>&1 | toastctl progress Copying",
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	addToastFlags(cmd, "hide after this `time` without a line, until the next", "progress", "view", "view-scale")
	cmd.RunE = run(func(ctx context.Context, s session) error {
		options, err := toastOptions(ctx, cmd.Flags())
		if err != nil {
			return err
		}
		warnOfLimitedFlags(ctx, s, cmd.Flags())
		style, _ := cmd.Flags().GetString("style") // The flag exists.
		m := &meter{
			session: s, flags: cmd.Flags(), toast: s.MakeText("", renewFor, options...),
			style: toast.Style(style), stays: !cmd.Flags().Changed("duration"),
		}
		return m.follow(ctx, strings.Join(s.args, " "))
	})
	return cmd
}

// meter keeps a toast in step with a pipe.
type meter struct {
	session session
	flags   *pflag.FlagSet
	toast   *toast.Toast
	// iconChecked is whether a Show has been accepted, and so has tried the icon.
	iconChecked bool
	// style serves for a line that names none, or none that the config has.
	style toast.Style
	// stays is whether it shows between lines too.
	stays bool
	// ended is whether the toast has gone since it was last sent, and
	// dismissed whether the user sent it away.
	ended, dismissed atomic.Bool
	// err is that of the last Show.
	err error
}

func (m *meter) follow(ctx context.Context, text string) error {
	dismissal := make(chan struct{}, 1)
	m.toast.OnHidden(func(reason toast.Reason) {
		m.ended.Store(true)
		if m.stays && reason == toast.Dismissed && !m.dismissed.Swap(true) {
			dismissal <- struct{}{}
		}
	})
	state := progressState{text: text}
	input := followProgress(os.Stdin, state)
	var renew <-chan time.Time
	if m.stays {
		renew = time.Tick(renewEvery)
		m.show(ctx, state)
	}
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-dismissal:
			// An update that crossed the dismissal has made a new toast.
			_ = briefly(ctx, m.toast.Cancel) // Failing that, it expires.
		case <-renew:
			m.show(ctx, state)
		case next, open := <-input.changed:
			if !open {
				return m.finish(ctx, state, input)
			}
			if next != state || !m.stays {
				state = next
				m.show(ctx, state)
			}
		}
	}
}

// show reports a failure and goes on: leaving would kill the job that writes.
func (m *meter) show(ctx context.Context, state progressState) {
	if m.dismissed.Load() {
		return
	}
	m.toast.SetText(state.text)
	m.toast.SetProgress(state.percent)
	m.ended.Store(false)
	err := m.showInStyle(ctx, cmp.Or(state.style, m.style))
	if state.style != "" && errors.Is(err, toast.ErrInvalidArgs) {
		err = m.showInStyle(ctx, m.style)
	}
	if err != nil && m.err == nil && !errors.Is(err, context.Canceled) {
		warn(err)
	}
	m.err = err
}

func (m *meter) showInStyle(ctx context.Context, style toast.Style) error {
	m.toast.SetStyle(style)
	if m.iconChecked {
		return briefly(ctx, m.toast.Show)
	}
	err := sendAndCheckIcon(ctx, m.session, m.flags, senderOf(m.toast))
	m.iconChecked = err == nil
	return err
}

func (m *meter) finish(ctx context.Context, state progressState, input *progressInput) error {
	if input.err != nil || !input.understood {
		return cmp.Or(input.err, badUsage(`the input had no percentage: want lines such as "42", "42%%" or "3/8"`))
	}
	if m.stays || !m.ended.Load() {
		// Detached, so that the last value can be read without holding up the script.
		m.toast.Set(toast.Detached())
		if m.stays {
			m.toast.SetDuration(toast.Short)
		}
		m.show(ctx, state)
	}
	if m.err != nil {
		return quietExit(exitCode(m.err))
	}
	return nil
}
