package toast

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync"

	"github.com/godbus/dbus/v5"
)

// Client is one app's connection to the daemon. It connects on first use, and
// again whenever the connection has been lost.
type Client struct {
	app, address string
	fallback     bool

	// life ends when the client is closed, and takes its links along.
	life context.Context
	end  context.CancelFunc

	dialing contextMutex
	link    *link
}

// ClientOption changes how a [Client] connects.
type ClientOption func(*Client)

// WithBusAddress connects to a D-Bus address in place of the session bus's.
func WithBusAddress(address string) ClientOption { return func(c *Client) { c.address = address } }

// NewClient returns a client for an app. The name, of 1 to 255 bytes, is what
// the user blocks and writes rules for, so keep it the same from run to run.
func NewClient(app string, options ...ClientOption) *Client {
	c := &Client{app: app, dialing: newContextMutex()}
	c.life, c.end = context.WithCancel(context.Background())
	for _, option := range options {
		option(c)
	}
	return c
}

var defaultClient = sync.OnceValue(func() *Client {
	if len(os.Args) == 0 {
		return NewClient("go")
	}
	return NewClient(mend(filepath.Base(os.Args[0])))
})

// Close ends the connection, and with it the client's owned toasts. Later calls,
// and those that are waiting, return [ErrClosed].
func (c *Client) Close() { c.end() }

// connect returns the client's link, dialling if it has none that works.
func (c *Client) connect(ctx context.Context) (*link, error) {
	if err := c.dialing.lock(ctx); err != nil {
		return nil, err
	}
	defer c.dialing.unlock()
	if c.link == nil || c.link.err() != nil {
		l, err := dial(ctx, c.life, c.address, nil)
		if err != nil {
			return nil, err
		}
		c.link = l
	}
	return c.link, nil
}

// ask makes a call that has one result.
func ask[Result any](ctx context.Context, c *Client, m method) (result Result, err error) {
	err = c.do(ctx, m, &result)
	return result, err
}

func (c *Client) do(ctx context.Context, m method, results ...any) error {
	ctx, cancel := withDefaultTimeout(ctx)
	defer cancel()
	l, err := c.connect(ctx)
	if err != nil {
		return err
	}
	return l.call(ctx, m, results...)
}

// Show queues a detached toast, with the program's name as its app. It returns
// once the daemon has accepted the toast, which may be before it is on screen.
func Show(ctx context.Context, text string, options ...Option) error {
	_, err := defaultClient().Show(ctx, text, options...)
	return err
}

// Show queues a toast, detached unless an option says otherwise. With
// [WithToken] it updates the app's toast of that token, if there is one.
func (c *Client) Show(ctx context.Context, text string, options ...Option) (ID, error) {
	r := request{text: text}
	r.apply(options)
	enqueue, err := r.method(c.app)
	if err != nil {
		return 0, err
	}
	ctx, cancel := withDefaultTimeout(ctx)
	defer cancel()
	return c.enqueue(ctx, r, enqueue, nil)
}

// enqueue sends a request, as the method made from it. t is nil if no Toast follows it.
func (c *Client) enqueue(ctx context.Context, r request, enqueue method, t *Toast) (id ID, err error) {
	l, err := c.connect(ctx)
	if err != nil {
		return 0, err
	}
	if t != nil {
		if err := l.subscribe(ctx, c.app); err != nil {
			return 0, err
		}
		enqueue.onReply = func(reply *dbus.Message) {
			key := showingKey{daemon: header[string](reply, dbus.FieldSender)}
			if dbus.Store(reply.Body, &key.id) == nil {
				l.showings.recordAccepted(t, key)
			}
		}
	}
	if c.fallback || r.fallback {
		return l.enqueueOrNotify(ctx, c.app, r, enqueue, t)
	}
	err = l.call(ctx, enqueue, &id)
	return id, err
}

// Cancel removes the app's toast of a token, and reports whether there was one.
func (c *Client) Cancel(ctx context.Context, token string) (found bool, err error) {
	ctx, cancel := withDefaultTimeout(ctx)
	defer cancel()
	found, err = c.cancel(ctx, token, c.fallback)
	return found, c.excuseAbsence(err)
}

func (c *Client) cancel(ctx context.Context, token string, onlyIfRunning bool) (found bool, err error) {
	l, err := c.connect(ctx)
	if err != nil {
		return false, err
	}
	if found, err := l.cancelNotification(ctx, c.app, token); found || err != nil {
		return found, err
	}
	cancel := daemonMethod("CancelToast", arg{"app", c.app}, arg{"token", token})
	cancel.onlyIfRunning = onlyIfRunning
	err = l.call(ctx, cancel, &found)
	return found, err
}

// CancelAll removes the app's toasts, except those that other connections own. Of
// those that have fallen back, it knows only this client's that have a token.
func (c *Client) CancelAll(ctx context.Context) (count int, err error) {
	ctx, cancel := withDefaultTimeout(ctx)
	defer cancel()
	l, err := c.connect(ctx)
	if err != nil {
		return 0, err
	}
	cancelAll := daemonMethod("CancelAllToasts", arg{"app", c.app})
	cancelAll.onlyIfRunning = c.fallback
	err = c.excuseAbsence(l.call(ctx, cancelAll, &count))
	for _, token := range l.notifications.tokens() {
		found, closeErr := l.cancelNotification(ctx, c.app, token)
		if found {
			count++
		}
		err = cmp.Or(err, closeErr)
	}
	return count, err
}

// excuseAbsence drops ErrNoDaemon for a client that does not count on toastd.
func (c *Client) excuseAbsence(err error) error {
	if c.fallback && errors.Is(err, ErrNoDaemon) {
		return nil
	}
	return err
}
