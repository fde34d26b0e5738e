package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/toast"
)

func listCommand() *cobra.Command {
	return withJSON(&cobra.Command{
		Use:   "list",
		Short: "List the toasts on screen and waiting",
		Args:  cobra.NoArgs,
		RunE:  runBriefly(func(ctx context.Context, s session) error { return s.printRecords(s.Toasts(ctx)) }),
	})
}

func historyCommand() *cobra.Command {
	var forget bool
	cmd := &cobra.Command{
		Use:   "history",
		Short: "List the toasts that have ended, the latest first",
		Args:  cobra.NoArgs,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			if forget {
				return s.ClearHistory(ctx)
			}
			return s.printRecords(s.History(ctx))
		}),
	}
	cmd.Flags().BoolVar(&forget, "clear", false, "forget them")
	return withJSON(cmd)
}

func (s session) printRecords(records []toast.Record, err error) error {
	if err != nil {
		return err
	}
	rows := [][]string{{"ID", "TIME", "STATE", "APP", "TOKEN", "TEXT"}}
	// The column is left out when it would be empty, as it always is in the history.
	hasActions := slices.ContainsFunc(records, func(r toast.Record) bool { return r.Actions != nil })
	if hasActions {
		rows[0] = append(rows[0], "ACTIONS")
	}
	for _, r := range records {
		state := string(r.Reason)
		switch {
		case r.Visible:
			state = "visible"
		case state == "":
			state = "waiting"
		case r.Missed:
			state += ",missed"
		}
		row := []string{fmt.Sprint(r.ID), clock(r.Time), state, r.App, value.Shorten(r.Token, 16), summary(r)}
		if r.Actions != nil {
			row = append(row, describeActions(*r.Actions))
		} else if hasActions {
			row = append(row, "-")
		}
		rows = append(rows, row)
	}
	return s.print(records, rows...)
}

func describeActions(actions []toast.Action) string {
	described := make([]string, len(actions))
	for i, action := range actions {
		described[i] = value.Shorten(action.Key, 40)
		if label := strings.TrimSpace(action.Label); label != "" {
			described[i] += " (" + value.Shorten(label, 40) + ")"
		}
	}
	return strings.Join(described, ", ")
}

// parseID reads an id from the output of a command, which an error names.
func parseID(text, listedBy string) (toast.ID, error) {
	id, err := strconv.ParseUint(text, 10, 32)
	if err != nil {
		return 0, badUsage("ID: got %q, want a number from `toastctl %s`", text, listedBy)
	}
	return toast.ID(id), nil
}

func summary(r toast.Record) string {
	if r.Private {
		return "(private)"
	}
	text := r.Text
	if r.Title != "" {
		text = strings.TrimSuffix(r.Title+": "+text, ": ")
	}
	text = value.Shorten(text, 200)
	if r.Progress != nil {
		return strings.TrimSpace(fmt.Sprintf("%s [%d%%]", text, *r.Progress))
	}
	return text
}
