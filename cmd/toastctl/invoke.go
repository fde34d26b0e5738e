package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/toast"
)

// invoked is what invoke prints with --json.
type invoked struct {
	ID     toast.ID `json:"id"`
	Action string   `json:"action"`
}

func invokeCommand() *cobra.Command {
	return withJSON(&cobra.Command{
		Use:   "invoke [ID] [ACTION]",
		Short: "Choose an action of a notification, as a click does elsewhere",
		Long: `Tell a notification's sender that you chose an action. Bind this to a key.

Without ID, or with 0, it is the notification on screen. Without ACTION it is
the default action. "toastctl list" names the actions; one whose key is a number
needs an ID before it.`,
		Example:           "  toastctl invoke\n  toastctl invoke snooze",
		Args:              cobra.MaximumNArgs(2),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			id, action, err := parseIDAndAction(s.args)
			if err != nil {
				return err
			}
			action = cmp.Or(action, toast.DefaultAction)
			id, err = s.Invoke(ctx, id, action)
			if err != nil {
				return err
			}
			return s.print(invoked{id, action})
		}),
	})
}

// parseIDAndAction takes a lone argument for an action unless it is an id.
func parseIDAndAction(args []string) (id toast.ID, action string, err error) {
	if len(args) == 0 {
		return 0, "", nil
	}
	id, err = parseID(args[0], "list")
	switch {
	case len(args) == 2:
		return id, args[1], err
	case err != nil:
		return 0, args[0], nil //nolint:nilerr // It is not an id, so it is an action.
	}
	return id, "", nil
}
