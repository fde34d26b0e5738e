package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/toast"
)

// watchLine has the whole state with each event, so a status bar needs no memory.
type watchLine struct {
	toast.Event
	Running bool          `json:"running"`
	Visible int           `json:"visible"`
	Waiting int           `json:"waiting"`
	Missed  int           `json:"missed"`
	DND     toast.DNDMode `json:"dnd"`
	Locked  bool          `json:"locked"`
}

func watchCommand() *cobra.Command {
	return withJSON(&cobra.Command{
		Use:   "watch",
		Short: "Print a line for each event, for a log or a status bar",
		Long: `Print a line when a toast is shown or hidden, when Do Not Disturb, the lock or
the count of missed toasts changes, and when the daemon starts or stops. The
first line says how things stand. With --json each line also has the
daemon's whole state.`,
		Example: `  toastctl watch --json | jq --unbuffered -r .dnd`,
		Args:    cobra.NoArgs,
		RunE:    run(watch),
	})
}

func watch(ctx context.Context, s session) error {
	for event, err := range s.Watch(ctx) {
		if err != nil {
			return err
		}
		status, err := s.Status(ctx)
		line := watchLine{event, err == nil, status.Visible, status.Waiting, status.Missed, status.DND.Mode, status.Locked}
		if errors.Is(err, toast.ErrNoDaemon) || errors.Is(err, toast.ErrDaemonGone) {
			line.DND = toast.DNDOff
		} else if err != nil {
			return err
		}
		if err := s.print(line, []string{time.Now().Format(time.TimeOnly), line.describe()}); err != nil {
			return err
		}
	}
	return nil
}

func (l watchLine) describe() string {
	switch l.Kind {
	case toast.ToastShown:
		return fmt.Sprintf("shown id=%d app=%q token=%q", l.ID, l.App, l.Token)
	case toast.ToastHidden:
		return fmt.Sprintf("hidden id=%d app=%q token=%q reason=%s", l.ID, l.App, l.Token, l.Reason)
	case toast.DaemonStopped:
		return string(l.Kind)
	}
	return fmt.Sprintf("%s dnd=%s locked=%t missed=%d", l.Kind, l.DND, l.Locked, l.Missed)
}
