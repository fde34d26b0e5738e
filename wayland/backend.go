package wayland

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

var (
	errClosed = errors.New("the Wayland connection was closed")
	errLost   = errors.New("the Wayland compositor has gone away")
)

// backend implements display.Backend. The caller's goroutine writes requests
// itself, and one more goroutine waits for events.
type backend struct {
	log     *slog.Logger
	changes chan struct{}

	// A write to a frozen compositor holds mu, so the methods that must never
	// wait use only these fields.
	endOnce     sync.Once
	done        chan struct{}
	err         error
	limitations atomic.Pointer[[]display.Limitation]
	reporter    attentionReporter

	mu         sync.Mutex
	dispatched sync.Cond // signalled after each batch of events, and at the end
	wire       *wlwire.Client
	globals
	quirks       quirks
	emptyRegion  wlwire.ID
	outputs      []*output
	windows      []*window // oldest first
	buffers      bufferPool
	attention    attention
	arrangements arrangements
	retry        retry
	// changed is set when the present batch of events calls for a value on changes.
	changed bool
}

func newBackend(wire *wlwire.Client, log *slog.Logger) *backend {
	b := &backend{log: log, wire: wire, changes: make(chan struct{}, 1), done: make(chan struct{})}
	b.reporter.wake = make(chan struct{}, 1)
	b.dispatched.L = &b.mu
	return b
}

func (b *backend) Changes() <-chan struct{} { return b.changes }

func (b *backend) Done() <-chan struct{} { return b.done }

func (b *backend) Err() error {
	select {
	case <-b.done:
		return b.err
	default:
		return nil
	}
}

func (b *backend) Close() error {
	b.end(errClosed)
	return nil
}

// end closes the connection. The first reason given is the one kept.
func (b *backend) end(reason error) {
	b.endOnce.Do(func() {
		b.err = reason
		close(b.done)
		_ = b.wire.Close()
	})
}

func (b *backend) readEvents() {
	var err error
	for err == nil {
		err = b.dispatchNextBatch()
	}
	if errors.Is(err, io.EOF) || errors.Is(err, syscall.ECONNRESET) {
		b.end(errLost)
	} else {
		b.end(fmt.Errorf("the Wayland connection failed: %w", err))
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.buffers.destroyAll()
	b.dispatched.Broadcast()
}

// dispatchNextBatch waits for events, handles them and sends the replies.
func (b *backend) dispatchNextBatch() error {
	if err := b.wire.Receive(); err != nil {
		return err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if err := b.wire.Dispatch(); err != nil {
		return err
	}
	b.stayBelowNewLayers()
	if b.changed {
		b.changed = false
		signal(b.changes)
	}
	b.dispatched.Broadcast()
	// A failed write leaves the events to be read, and they may give the reason.
	_ = b.write()
	return nil
}

// signal puts a value on a channel, unless one is waiting there already.
func signal(waiting chan<- struct{}) {
	select {
	case waiting <- struct{}{}:
	default:
	}
}

// write sends the queued requests. A compositor that has hung up is left for
// readEvents to report.
func (b *backend) write() error {
	b.endOwnArrangement()
	err := b.wire.Flush()
	if err != nil && !errors.Is(err, syscall.EPIPE) && !errors.Is(err, syscall.ECONNRESET) {
		b.end(fmt.Errorf("writing to the Wayland compositor: %w", err))
	}
	return err
}

// flush sends the queued requests. If it fails, Done is closed.
func (b *backend) flush() error {
	if b.write() == nil {
		return nil
	}
	// The compositor has hung up, perhaps after a protocol error that says why.
	return b.await(func() bool { return false })
}

// await releases mu until events make a condition hold, or the connection ends.
func (b *backend) await(holds func() bool) error {
	for b.Err() == nil && !holds() {
		b.dispatched.Wait()
	}
	return b.Err()
}

// roundTrip sends the queued requests and waits until they have been handled.
func (b *backend) roundTrip() error {
	answered := false
	b.wire.Sync(func() { answered = true })
	if err := b.flush(); err != nil {
		return err
	}
	return b.await(func() bool { return answered })
}
