package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
)

func missedCommand() *cobra.Command {
	var show, forget bool
	cmd := &cobra.Command{
		Use:   "missed",
		Short: "List the toasts that ended unread, the oldest first",
		Args:  cobra.NoArgs,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			if forget {
				return s.ClearMissed(ctx)
			}
			status, err := startedStatus(ctx, s.Client)
			if err != nil {
				return err
			}
			records, err := s.Missed(ctx)
			if err != nil {
				return err
			}
			if lost := status.Missed - len(records); lost > 0 {
				warn(fmt.Errorf("%d more were missed, which the history had no room for", lost))
			}
			if show {
				_, err = s.ShowMissed(ctx)
				if err != nil || !s.asJSON {
					return err
				}
			}
			return s.printRecords(records, nil)
		}),
	}
	cmd.Flags().BoolVar(&show, "show", false, "show them, in that order")
	cmd.Flags().BoolVar(&forget, "clear", false, "count them as missed no more")
	cmd.MarkFlagsMutuallyExclusive("show", "clear")
	return withJSON(cmd)
}
