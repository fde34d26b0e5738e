package main

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/toast"
)

func dndCommand() *cobra.Command {
	var span time.Duration
	var toggled string
	cmd := &cobra.Command{
		Use:   "dnd [on|priority|off|toggle]",
		Short: "Print or set Do Not Disturb",
		Long: `Print or set Do Not Disturb. With "on" only the answers to keys show, and with
"priority" those of high priority too. Other messages wait in ` + "`toastctl missed`.",
		Example:   "  toastctl dnd on --for 45m\n  toastctl dnd schedule 22:00-07:00",
		Args:      atMostOneArgument,
		ValidArgs: []string{"on", "priority", "off", "toggle"},
	}
	cmd.RunE = runBriefly(func(ctx context.Context, s session) error {
		if cmd.Flags().Changed("for") && (span <= 0 || len(s.args) == 0) {
			return badUsage("--for needs a mode and a time above zero, as in `toastctl dnd on --for 45m`")
		}
		if cmd.Flags().Changed("mode") && (len(s.args) == 0 || !strings.EqualFold(s.args[0], "toggle")) {
			return badUsage("--mode says what toggle turns on, as in `toastctl dnd toggle --mode priority`")
		}
		if err := checkQuietMode(toggled); err != nil {
			return err
		}
		if len(s.args) > 0 {
			if err := chooseDND(ctx, s, toast.DNDMode(strings.ToLower(s.args[0])), toast.DNDMode(toggled), span); err != nil {
				return err
			}
		}
		return s.printDND(ctx)
	})
	cmd.Flags().DurationVar(&span, "for", 0, "end the mode after this `time`, such as 45m or 2h")
	cmd.Flags().StringVar(&toggled, "mode", string(toast.DNDOn), "`on|priority`, for toggle to turn on")
	complete(cmd, "mode", oneOf(quietModes...))
	cmd.AddCommand(scheduleCommand())
	return withJSON(cmd)
}

func chooseDND(ctx context.Context, s session, mode, toggled toast.DNDMode, span time.Duration) error {
	if mode == "toggle" {
		dnd, err := s.dnd(ctx)
		if err != nil {
			return err
		}
		mode = toast.DNDOff
		if dnd.Mode == toast.DNDOff {
			mode = toggled
		}
	}
	return s.SetDoNotDisturb(ctx, mode, span)
}

var quietModes = []string{"on", "priority"}

func checkQuietMode(mode string) error {
	if !slices.Contains(quietModes, strings.ToLower(mode)) {
		return badUsage("--mode: got %q, want on or priority", mode)
	}
	return nil
}

func scheduleCommand() *cobra.Command {
	var mode string
	cmd := &cobra.Command{
		Use:       "schedule [HH:MM-HH:MM | off]",
		Short:     "Print, set or remove the daily hours of Do Not Disturb",
		Args:      atMostOneArgument,
		ValidArgs: []string{"off"},
		RunE: runBriefly(func(ctx context.Context, s session) error {
			if len(s.args) > 0 {
				if err := checkQuietMode(mode); err != nil {
					return err
				}
				if strings.EqualFold(s.args[0], string(toast.DNDOff)) {
					mode = s.args[0]
				}
				if err := s.SetDoNotDisturbSchedule(ctx, toast.DNDMode(mode), s.args[0]); err != nil {
					return err
				}
			}
			return s.printDND(ctx)
		}),
	}
	cmd.PreRunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("mode") && len(args) == 0 {
			return errors.New("--mode needs the hours too, such as 22:00-07:00")
		}
		return nil
	}
	cmd.Flags().StringVar(&mode, "mode", string(toast.DNDOn), "`on|priority` during those hours")
	complete(cmd, "mode", oneOf(quietModes...))
	return withJSON(cmd)
}

// dnd starts the daemon if need be, since the answer outlives it.
func (s session) dnd(ctx context.Context) (toast.DoNotDisturb, error) {
	status, err := startedStatus(ctx, s.Client)
	return status.DND, err
}

func (s session) printDND(ctx context.Context) error {
	dnd, err := s.dnd(ctx)
	if err != nil {
		return err
	}
	return s.print(dnd, []string{describeDND(dnd)})
}

func describeDND(dnd toast.DoNotDisturb) string {
	text := string(dnd.Mode)
	if !dnd.Until.IsZero() {
		text += " until " + clock(dnd.Until)
	}
	if dnd.ScheduleHours != "" {
		text += " (daily: " + string(dnd.ScheduleMode) + " " + dnd.ScheduleHours + ")"
	}
	return text
}
