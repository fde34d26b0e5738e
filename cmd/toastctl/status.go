package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/toast"
)

func statusCommand() *cobra.Command {
	return withJSON(&cobra.Command{
		Use:   "status",
		Short: "Describe the running daemon",
		Args:  cobra.NoArgs,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			status, err := s.Status(ctx)
			if err != nil {
				return err
			}
			return s.print(status, [][]string{
				{"version", status.Version},
				{"pid", fmt.Sprint(status.PID)},
				{"backend", status.Backend},
				{"config", status.ConfigPath},
				{"notifications", yesNo(status.Notifications)},
				{"toasts", fmt.Sprintf("%d visible, %d waiting", status.Visible, status.Waiting)},
				{"missed", fmt.Sprint(status.Missed)},
				{"do not disturb", describeDND(status.DND)},
				{"locked", yesNo(status.Locked)},
				{"covered", yesNo(status.Covered)},
				{"user idle", yesNo(status.Idle)},
			}...)
		}),
	})
}

func startCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "start",
		Short: "Have the bus start the daemon, unless it is running",
		Args:  cobra.NoArgs,
		RunE:  runBriefly(func(ctx context.Context, s session) error { return s.Start(ctx) }),
	}
}

// startedStatus is Status, after starting the daemon if need be.
func startedStatus(ctx context.Context, client *toast.Client) (toast.Status, error) {
	if err := client.Start(ctx); err != nil {
		return toast.Status{}, err
	}
	return client.Status(ctx)
}

func reloadCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "reload",
		Short: "Have the daemon read its config again, and print any faults",
		Args:  cobra.NoArgs,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			err := s.Reload(ctx)
			if exitCode(err) != exitFailure {
				return err
			}
			for fault := range strings.Lines(err.Error()) {
				warn(errors.New(strings.TrimSuffix(fault, "\n")))
			}
			return quietExit(exitConfig)
		}),
	}
}
