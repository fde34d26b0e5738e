package toast

import (
	"context"
	"iter"

	"github.com/godbus/dbus/v5"
)

// Watch yields the events of every app's toasts and of the daemon, through the
// daemon's restarts, without starting it. The first is DaemonStarted or
// DaemonStopped, to say how things stand. The last pair has an error: the
// context's, [ErrClosed] or [ErrNoBus].
func (c *Client) Watch(ctx context.Context) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		if err := c.watch(ctx, func(e Event) bool { return yield(e, nil) }); err != nil {
			yield(Event{}, err)
		}
	}
}

func (c *Client) watch(ctx context.Context, yield func(Event) bool) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var backlog mailbox
	events := make(chan Event)
	post := func(e Event) {
		backlog.post(func() {
			select {
			case events <- e:
			case <-ctx.Done():
			}
		})
	}
	// Only the bus reader touches this. What comes before the first event is
	// already part of it.
	var begun bool
	// A link of its own, so that its subscriptions end with it.
	l, err := dial(ctx, c.life, c.address, func(e Event) {
		if begun {
			post(e)
		}
	})
	if err != nil {
		return err
	}
	defer l.close()
	if err := l.subscribe(ctx, ""); err != nil {
		return err
	}
	hasOwner := busMethod("NameHasOwner", arg{"name", daemonName})
	hasOwner.onReply = func(reply *dbus.Message) {
		first, running := Event{Kind: DaemonStopped}, false
		if dbus.Store(reply.Body, &running) == nil && running {
			first.Kind = DaemonStarted
		}
		begun = true
		post(first)
	}
	if err := l.call(ctx, hasOwner, new(bool)); err != nil {
		return err
	}
	// Through the backlog, so that the events before the loss come first.
	lost := make(chan struct{})
	context.AfterFunc(l.conn.Context(), func() { backlog.post(func() { close(lost) }) })
	for {
		select {
		case e := <-events:
			if !yield(e) {
				return nil
			}
		case <-lost:
			return l.err()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
