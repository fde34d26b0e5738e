package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toastd/toastd/internal/keys"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/toast"
)

// mutedBar is a grey that shows on dark and light toasts alike.
const mutedBar = "#8a8a8a"

// key is what the commands for keys share: each changes something in its turn,
// and shows the result in one toast.
type key struct {
	session
	flags *pflag.FlagSet
	turns keys.Turns
	// options are from the user's flags, and so win over a look's.
	options []toast.Option
}

// look is the toast for a reading.
type look struct {
	text string
	icon toast.Option
	// hasBar is whether the reading is a level.
	hasBar bool
}

// asKeyCommand completes a command for a key, after its own flags have been added.
func asKeyCommand(cmd *cobra.Command, perform func(context.Context, key) error) *cobra.Command {
	addToastFlags(cmd, "short, long, or a `time` such as 5s or 800ms (default short)", "progress", "view", "view-scale", "lane", "delivery")
	flags := cmd.Flags()
	app := flags.Lookup("app")
	app.DefValue = cmd.Name()
	_ = app.Value.Set(cmd.Name()) // Any string will do.
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		// Signals are not caught: that costs two threads, and there is nothing to undo.
		return runIn(context.Background(), cmd, args, func(ctx context.Context, s session) error {
			options, err := toastOptions(ctx, flags)
			if err != nil {
				return err
			}
			return perform(ctx, key{s, flags, keys.TurnsOf(cmd.Name()), options})
		})
	}
	return cmd
}

// percentFlag is a flag such as --step, which takes 5 or 5%.
type percentFlag struct{ percent, least, most float64 }

func addPercentFlag(cmd *cobra.Command, name, usage string, flag percentFlag) *percentFlag {
	cmd.Flags().Var(&flag, name, usage)
	return &flag
}

func (f *percentFlag) Set(text string) error {
	percent, ok := value.Of(text).Percent()
	if !ok || percent < f.least || percent > f.most {
		return fmt.Errorf("want a percentage from %g to %g", f.least, f.most)
	}
	f.percent = percent
	return nil
}

func (f *percentFlag) String() string { return fmt.Sprint(f.percent) }

func (f *percentFlag) Type() string { return "percent" }

func addStepFlag(cmd *cobra.Command) *percentFlag {
	return addPercentFlag(cmd, "step", "how many `percent` up and down move", percentFlag{percent: 5, least: 0.1, most: 100})
}

// stepsLast moves a step such as -5 behind "--", where it is not taken for a flag.
func stepsLast(flags *pflag.FlagSet, args []string) []string {
	if slices.Contains(args, "--") {
		return args
	}
	var rest, steps []string
	for i, arg := range args {
		isNegative := len(arg) > 1 && arg[0] == '-' && strings.ContainsAny(arg[1:2], "0123456789.")
		if isNegative && !wantsValue(flags, args[i-1]) {
			steps = append(steps, arg)
		} else {
			rest = append(rest, arg)
		}
	}
	if steps == nil {
		return args
	}
	return slices.Concat(rest, []string{"--"}, steps)
}

// wantsValue reports whether an argument is a flag whose value comes next, as in -y -20.
func wantsValue(flags *pflag.FlagSet, arg string) bool {
	var flag *pflag.Flag
	if name, isLong := strings.CutPrefix(arg, "--"); isLong {
		flag = flags.Lookup(name)
	} else if len(arg) == 2 && arg[0] == '-' {
		flag = flags.ShorthandLookup(arg[1:])
	}
	return flag != nil && flag.NoOptDefVal == ""
}

// change reads the command's argument.
func (k key) change(step float64) (keys.Change, error) {
	if len(k.args) == 0 {
		return keys.Change{Action: keys.Look}, nil
	}
	change, err := keys.ParseChange(k.args[0], step)
	if err != nil {
		return change, badUsage("%v", err)
	}
	return change, nil
}

// press makes a change, and then shows it.
func (k key) press(ctx context.Context, change func() (keys.Reading, error), lookOf func(keys.Reading) look) error {
	turnCtx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	outcome, err := k.turns.Change(turnCtx, change)
	if err != nil {
		return err
	}
	l := lookOf(outcome.Reading)
	if err := k.show(ctx, outcome, l); err != nil {
		if l.hasBar {
			l.text += fmt.Sprintf(" at %d%%", outcome.Percent)
		}
		return fmt.Errorf("%s, but there is no toast: %w", l.text, err)
	}
	warnOfLimitedFlags(ctx, k.session, k.flags)
	return nil
}

func (k key) show(ctx context.Context, outcome keys.Outcome, l look) error {
	options := []toast.Option{toast.WithToken("key"), toast.WithDelivery(toast.Immediate), l.icon}
	if l.hasBar {
		options = append(options, toast.WithProgress(min(outcome.Percent, value.MaxLevel)), toast.WithOption("percentage", "true"))
	}
	if outcome.Muted {
		options = append(options, toast.WithOption("bar-color", mutedBar))
	}
	turnCtx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	return k.turns.Show(turnCtx, outcome, func() error {
		return sendAndCheckIcon(ctx, k.session, k.flags, func(ctx context.Context, changes ...toast.Option) error {
			_, err := k.Show(ctx, l.text, slices.Concat(options, k.options, changes)...)
			return err
		})
	})
}

// levelIcon names the icon of a family such as "audio-volume" for a level.
func levelIcon(family string, percent int) toast.Option {
	third := "high"
	switch {
	case percent <= 33:
		third = "low"
	case percent <= 66:
		third = "medium"
	}
	return toast.WithIcon(family + "-" + third + "-symbolic")
}
