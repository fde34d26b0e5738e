package toast

import (
	"context"
	"os"
	"path/filepath"
	"sync"
)

// Client is one app's connection to the daemon. It connects on first use, and
// again whenever the connection has been lost.
type Client struct {
	app, address string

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
	return ask[ID](ctx, c, enqueue)
}

// Cancel removes the app's toast of a token, and reports whether there was one.
func (c *Client) Cancel(ctx context.Context, token string) (found bool, err error) {
	return ask[bool](ctx, c, daemonMethod("CancelToast", arg{"app", c.app}, arg{"token", token}))
}

// CancelAll removes the app's toasts, except those that other connections own.
func (c *Client) CancelAll(ctx context.Context) (count int, err error) {
	return ask[int](ctx, c, daemonMethod("CancelAllToasts", arg{"app", c.app}))
}
