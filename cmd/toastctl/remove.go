package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
)

// removed is what the commands that remove toasts print with --json.
type removed struct {
	Count int `json:"count"`
}

// reportOne prints the outcome of removing a toast by name.
func (s session) reportOne(found bool, missing error) error {
	if found {
		return s.print(removed{1})
	}
	return errors.Join(s.print(removed{0}), missing)
}

func (s session) reportAll(count int, err error) error {
	if err != nil {
		return err
	}
	return s.print(removed{count})
}

func cancelCommand() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:               "cancel {TOKEN | --all}",
		Short:             "Cancel an app's toast by its token, or all of its toasts",
		Example:           "  toastctl cancel --app backup status",
		Args:              atMostOneArgument,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			if all == (len(s.args) == 1) {
				return badUsage("give a token or --all; `toastctl dismiss` removes whatever is on screen")
			}
			if all {
				return s.reportAll(s.CancelAll(ctx))
			}
			found, err := s.Cancel(ctx, s.args[0])
			if err != nil {
				return err
			}
			return s.reportOne(found, answerNo("the app has no toast with the token %q", s.args[0]))
		}),
	}
	addAppFlag(cmd)
	cmd.Flags().BoolVar(&all, "all", false, "cancel all of the app's toasts")
	return withJSON(cmd)
}

func dismissCommand() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:               "dismiss [ID | --all]",
		Short:             "Remove the toasts on screen, one by its id, or all",
		Args:              atMostOneArgument,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			switch {
			case all && len(s.args) > 0:
				return badUsage("give an id or --all, not both")
			case all:
				return s.reportAll(s.DismissAll(ctx))
			case len(s.args) == 0:
				return s.reportAll(s.DismissVisible(ctx))
			}
			id, err := parseID(s.args[0], "list")
			if err != nil {
				return err
			}
			found, err := s.Dismiss(ctx, id)
			if err != nil {
				return err
			}
			return s.reportOne(found, answerNo("no toast has the id %d", id))
		}),
	}
	cmd.Flags().BoolVar(&all, "all", false, "remove the waiting toasts too")
	return withJSON(cmd)
}
