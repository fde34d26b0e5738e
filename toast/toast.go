package toast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"time"
)

// Toast is a toast that can be updated, cancelled and waited for. As on Android,
// its setters take effect at the next Show.
//
// It is owned unless [Detached] says otherwise: the daemon removes it when the
// program exits or its client is closed.
type Toast struct {
	client *Client
	// ownToken serves unless an option gives another.
	ownToken string
	// calling is held during a call, so that the last Show sends the last state.
	calling   contextMutex
	callbacks mailbox

	mu        sync.Mutex
	request   request
	sentToken string
	latest    *showing
	onShown   func()
	onHidden  func(Reason)
}

// MakeText returns a toast, with the program's name as its app. The duration is
// [Short], [Long], or from 100 ms to 5 minutes.
//
// The toast goes when the program exits, perhaps before anyone has seen it. A
// program that is about to exit calls [Toast.Wait] after [Toast.Show], or passes
// [Detached], or uses the function [Show] instead.
func MakeText(text string, duration time.Duration, options ...Option) *Toast {
	return defaultClient().MakeText(text, duration, options...)
}

// MakeText returns a toast of the client's app. See [MakeText].
func (c *Client) MakeText(text string, duration time.Duration, options ...Option) *Toast {
	t := &Toast{client: c, ownToken: newToken(), calling: newContextMutex(), request: request{text: text, duration: duration}}
	t.Set(Owned())
	t.Set(options...)
	return t
}

// newToken must be unique but need not be secret. Package crypto/rand would slow
// the start of every program that shows a toast.
func newToken() string { return fmt.Sprintf("%016x%016x", rand.Uint64(), rand.Uint64()) }

// Show queues the toast, and returns once the daemon has accepted it. If it is
// still queued or on screen, it changes in place and its time starts again.
//
// Accepted is not yet seen: unless the toast is [Detached], call [Toast.Wait]
// before the program exits.
func (t *Toast) Show(ctx context.Context) error {
	ctx, cancel := withDefaultTimeout(ctx)
	defer cancel()
	if err := t.calling.lock(ctx); err != nil {
		return err
	}
	defer t.calling.unlock()
	r, enqueue, err := t.prepareEnqueue()
	if err != nil {
		return err
	}
	_, err = t.client.enqueue(ctx, r, enqueue, t)
	return err
}

func (t *Toast) prepareEnqueue() (request, method, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.request.token = cmp.Or(t.request.token, t.ownToken)
	enqueue, err := t.request.method(t.client.app)
	if err == nil {
		t.sentToken = t.request.token
	}
	return t.request.clone(), enqueue, err
}

// Cancel removes the toast, whether it is queued or on screen. It is no error if
// the toast has already gone.
func (t *Toast) Cancel(ctx context.Context) error {
	ctx, cancel := withDefaultTimeout(ctx)
	defer cancel()
	if err := t.calling.lock(ctx); err != nil {
		return err
	}
	defer t.calling.unlock()
	t.mu.Lock()
	token := t.sentToken
	t.mu.Unlock()
	if token == "" {
		return nil
	}
	if _, err := t.client.cancel(ctx, token, true); !errors.Is(err, ErrNoDaemon) && !errors.Is(err, ErrDaemonGone) {
		return err
	}
	return nil
}

// Wait returns why the toast of the last accepted Show ended, once it has and its
// OnHidden function has returned. So the toast's own callbacks must not call it.
//
// If the daemon dies, Wait returns [Shutdown] and [ErrDaemonGone]. If the client
// is closed, it returns [ClientGone] and [ErrClosed].
func (t *Toast) Wait(ctx context.Context) (Reason, error) {
	t.mu.Lock()
	s := t.latest
	t.mu.Unlock()
	if s == nil {
		return "", ErrNotShown
	}
	select {
	case <-s.done:
		return s.reason, s.err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// ID is the id from the last accepted Show, or 0.
func (t *Toast) ID() ID {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.latest == nil {
		return 0
	}
	return t.latest.id
}

// OnShown sets the function to call when the toast comes on screen. An update
// does not call it again.
//
// A toast's callbacks run in order, on a goroutine that is not the caller's.
func (t *Toast) OnShown(callback func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.onShown = callback
}

// OnHidden sets the function to call when the toast ends, whether or not it has
// been on screen. It is called once for each id.
func (t *Toast) OnHidden(callback func(Reason)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.onHidden = callback
}

func (t *Toast) setLatest(s *showing) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.latest = s
}

func (t *Toast) callOnShown() {
	t.mu.Lock()
	callback := t.onShown
	t.mu.Unlock()
	if callback != nil {
		callback()
	}
}

func (t *Toast) callOnHidden(reason Reason) {
	t.mu.Lock()
	callback := t.onHidden
	t.mu.Unlock()
	if callback != nil {
		callback(reason)
	}
}
