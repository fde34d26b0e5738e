package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/internal/core/value"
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
	for _, r := range records {
		state := string(r.Reason)
		if r.Visible {
			state = "visible"
		} else if state == "" {
			state = "waiting"
		}
		rows = append(rows, []string{fmt.Sprint(r.ID), clock(r.Time), state, r.App, value.Shorten(r.Token, 16), summary(r)})
	}
	return s.print(records, rows...)
}

func summary(r toast.Record) string {
	if r.Private {
		return "(private)"
	}
	text := r.Text
	if r.Title != "" {
		text = strings.TrimSuffix(r.Title+": "+text, ": ")
	}
	if text = value.Shorten(text, 200); r.Progress != nil {
		return strings.TrimSpace(fmt.Sprintf("%s [%d%%]", text, *r.Progress))
	}
	return text
}
