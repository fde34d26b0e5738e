package toast

import (
	"context"
	"time"

	"github.com/godbus/dbus/v5"
)

// Record describes a toast in the queue or in the history.
type Record struct {
	ID    ID     `json:"id"`
	App   string `json:"app"`
	Token string `json:"token"`
	// Title and Text are cut to 4 KiB in a list, and are empty if Private.
	Title string `json:"title"`
	Text  string `json:"text"`
	// Progress is nil for a toast without a bar.
	Progress *int     `json:"progress,omitempty"`
	Priority Priority `json:"priority"`
	Lane     Lane     `json:"lane,omitempty"`
	// Actions is nil unless it is an open notification that has some. It is a
	// pointer so that records can be compared with ==.
	Actions *[]Action `json:"actions,omitempty"`
	// URLs is nil unless it is a notification that has links.
	URLs *[]string `json:"urls,omitempty"`
	// Time is when the daemon accepted it.
	Time    time.Time `json:"time"`
	Owned   bool      `json:"owned"`
	Private bool      `json:"private"`
	// Visible is whether it is on screen, and Shown whether it has ever been.
	Visible bool `json:"visible"`
	Shown   bool `json:"shown"`
	// Reason is set in the history.
	Reason Reason `json:"reason,omitempty"`
	// Missed is whether it ended unread, until the user shows or clears it.
	Missed bool `json:"missed"`
}

// fields is an a{sv} from the daemon.
type fields = map[string]dbus.Variant

// field is zero if the key is missing, so that daemon and client need not be of
// one release.
func field[T bool | uint32 | int64 | string](f fields, key string) T {
	value, _ := f[key].Value().(T)
	return value
}

func timeField(f fields, key string) time.Time {
	if milliseconds := field[int64](f, key); milliseconds != 0 {
		return time.UnixMilli(milliseconds)
	}
	return time.Time{}
}

func askList[T any](ctx context.Context, c *Client, member string, convert func(fields) T) ([]T, error) {
	list, err := ask[[]fields](ctx, c, daemonMethod(member))
	if err != nil {
		return nil, err
	}
	converted := make([]T, len(list))
	for i, f := range list {
		converted[i] = convert(f)
	}
	return converted, nil
}

func recordFrom(f fields) Record {
	r := Record{
		ID: ID(field[uint32](f, "id")), App: field[string](f, "app"), Token: field[string](f, "token"),
		Title: field[string](f, "title"), Text: field[string](f, "text"),
		Priority: Priority(field[string](f, "priority")), Time: timeField(f, "time"),
		Lane: Lane(field[string](f, "lane")), Actions: actionsFrom(f),
		Owned: field[bool](f, "owned"), Private: field[bool](f, "private"),
		Visible: field[bool](f, "visible"), Shown: field[bool](f, "shown"), Reason: Reason(field[string](f, "reason")),
		Missed: field[bool](f, "missed"),
	}
	if urls, ok := f["urls"].Value().([]string); ok {
		r.URLs = &urls
	}
	if _, ok := f["progress"]; ok {
		r.Progress = new(int(field[uint32](f, "progress")))
	}
	return r
}

// Toasts lists every app's toasts, those on screen first.
func (c *Client) Toasts(ctx context.Context) ([]Record, error) {
	return askList(ctx, c, "ListToasts", recordFrom)
}

// History lists the toasts that have ended, the latest first.
func (c *Client) History(ctx context.Context) ([]Record, error) {
	return askList(ctx, c, "GetHistory", recordFrom)
}

// Replay shows a toast from the history again, or the latest for the id 0, and
// returns the id of the copy. It shows at once, even under Do Not Disturb. If
// there is no such toast, or its app is private, the error is [ErrNotFound].
func (c *Client) Replay(ctx context.Context, id ID) (ID, error) {
	return ask[ID](ctx, c, daemonMethod("ReplayToast", arg{"id", id}))
}

// ReplayPrevious is Replay for the message before the one last replayed, so
// repeated calls walk back through the history. A new message starts them afresh.
func (c *Client) ReplayPrevious(ctx context.Context) (ID, error) {
	return ask[ID](ctx, c, daemonMethod("ReplayPreviousToast"))
}

// Record describes one toast of the queue or the history, with its whole text.
// The id 0 means the message on screen, or else the latest that has ended.
func (c *Client) Record(ctx context.Context, id ID) (Record, error) {
	f, err := ask[fields](ctx, c, daemonMethod("GetToast", arg{"id", id}))
	return recordFrom(f), err
}

// ClearHistory forgets the toasts that have ended, missed ones too.
func (c *Client) ClearHistory(ctx context.Context) error {
	return c.do(ctx, daemonMethod("ClearHistory"))
}

// Dismiss removes any app's toast, and reports whether there was one.
func (c *Client) Dismiss(ctx context.Context, id ID) (found bool, err error) {
	return ask[bool](ctx, c, daemonMethod("DismissToast", arg{"id", id}))
}

// DismissVisible removes the toasts that are on screen.
func (c *Client) DismissVisible(ctx context.Context) (count int, err error) {
	return ask[int](ctx, c, daemonMethod("DismissVisibleToasts"))
}

// DismissAll empties the queue.
func (c *Client) DismissAll(ctx context.Context) (count int, err error) {
	return ask[int](ctx, c, daemonMethod("DismissAllToasts"))
}
