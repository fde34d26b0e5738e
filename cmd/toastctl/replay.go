package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/toast"
)

// replayed is what replay prints with --json.
type replayed struct {
	ID toast.ID `json:"id"`
}

func replayCommand() *cobra.Command {
	return withJSON(&cobra.Command{
		Use:               "replay [ID]",
		Short:             "Show the last toast, or one from the history, again",
		Args:              atMostOneArgument,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: runBriefly(func(ctx context.Context, s session) (err error) {
			var id toast.ID
			if len(s.args) == 1 {
				id, err = parseID(s.args[0], "history")
				if err != nil {
					return err
				}
			}
			id, err = s.Replay(ctx, id)
			if err != nil {
				return err
			}
			return s.print(replayed{id})
		}),
	})
}
