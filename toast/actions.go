package toast

import "context"

// Action is something that the sender of a notification offers to do.
type Action struct {
	// Key is what [Client.Invoke] takes.
	Key string `json:"key"`
	// Label is the sender's words for it. It is empty if the app is private.
	Label string `json:"label"`
}

// DefaultAction is the key of the action that a click invokes with other daemons.
const DefaultAction = "default"

func actionsFrom(f fields) *[]Action {
	list, _ := f["actions"].Value().([]fields)
	if len(list) == 0 {
		return nil
	}
	actions := make([]Action, len(list))
	for i, action := range list {
		actions[i] = Action{Key: field[string](action, "key"), Label: field[string](action, "label")}
	}
	return &actions
}

// Invoke tells a notification's sender that the user chose an action, and
// returns the id of its toast. The id 0 means the notification on screen. The
// notification closes, unless its sender asked to keep it. If there is no such
// notification or action, the error is [ErrNotFound].
func (c *Client) Invoke(ctx context.Context, id ID, key string) (ID, error) {
	return ask[ID](ctx, c, daemonMethod("InvokeAction", arg{"id", id}, arg{"action", key}))
}
