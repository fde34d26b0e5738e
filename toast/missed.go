package toast

import "context"

// Missed lists the toasts that ended unread, the oldest first. The history has
// a limit, so [Status.Missed] may count more.
func (c *Client) Missed(ctx context.Context) ([]Record, error) {
	return askList(ctx, c, "GetMissed", recordFrom)
}

// ShowMissed shows them in that order, even under Do Not Disturb, and returns
// how many. One that ends unread again is missed again.
func (c *Client) ShowMissed(ctx context.Context) (count int, err error) {
	return ask[int](ctx, c, daemonMethod("ShowMissed"))
}

// ClearMissed counts no toast as missed any more.
func (c *Client) ClearMissed(ctx context.Context) error {
	return c.do(ctx, daemonMethod("ClearMissed"))
}
