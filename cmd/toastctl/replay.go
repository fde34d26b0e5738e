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
	var back bool
	cmd := &cobra.Command{
		Use:               "replay [ID]",
		Short:             "Show the last toast, or one from the history, again",
		Args:              atMostOneArgument,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			id, err := s.historyID()
			switch {
			case err != nil:
			case back && len(s.args) > 0:
				err = badUsage("give an ID or --back, not both")
			case back:
				id, err = s.ReplayPrevious(ctx)
			default:
				id, err = s.Replay(ctx, id)
			}
			if err != nil {
				return err
			}
			return s.print(replayed{id})
		}),
	}
	cmd.Flags().BoolVar(&back, "back", false, "show the message before the one last replayed")
	return withJSON(cmd)
}

// historyID reads the command's argument, or is 0 without one.
func (s session) historyID() (toast.ID, error) {
	if len(s.args) == 0 {
		return 0, nil
	}
	return parseID(s.args[0], "history")
}
