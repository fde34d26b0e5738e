package toast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/godbus/dbus/v5"
)

// link is one connection to the bus.
//
// It reads messages in godbus's interceptor, the one place that sees replies and
// signals in their order on the wire. Elsewhere a toast's ToastHidden could
// overtake the reply that gives its id.
type link struct {
	conn *dbus.Conn
	// life is the client's.
	life    context.Context
	sending contextMutex
	// listener, if there is one, gets every event on the bus reader.
	listener func(Event)
	showings showings

	subscribing contextMutex
	subscribed  bool

	mu sync.Mutex
	// onReply is by the call's serial. nextOnReply is for the call being sent,
	// which has no serial yet.
	onReply     map[uint32]func(*dbus.Message)
	nextOnReply func(*dbus.Message)
}

// sessionAddress finds the bus as dbus-send does. It never launches one: no
// daemon would be on it.
func sessionAddress() (string, error) {
	if address := os.Getenv("DBUS_SESSION_BUS_ADDRESS"); address != "" && address != "autolaunch:" {
		return address, nil
	}
	if dir := os.Getenv("XDG_RUNTIME_DIR"); dir != "" {
		return "unix:path=" + dbus.EscapeBusAddressValue(filepath.Join(dir, "bus")), nil
	}
	return "", fmt.Errorf("%w: neither DBUS_SESSION_BUS_ADDRESS nor XDG_RUNTIME_DIR is set", ErrNoBus)
}

// dial gives up when ctx ends. The link lasts as long as life.
func dial(ctx, life context.Context, address string, listener func(Event)) (l *link, err error) {
	if life.Err() != nil {
		return nil, ErrClosed
	}
	if address == "" {
		address, err = sessionAddress()
		if err != nil {
			return nil, err
		}
	}
	l = &link{
		life: life, sending: newContextMutex(), subscribing: newContextMutex(), listener: listener,
		showings: showings{open: map[showingKey][]*showing{}}, onReply: map[uint32]func(*dbus.Message){},
	}
	l.conn, err = dialBus(address, dbus.WithContext(life), dbus.WithOutgoingInterceptor(l.noteSerial), dbus.WithIncomingInterceptor(l.routeIncoming))
	if err == nil {
		stopWatching := context.AfterFunc(ctx, l.close)
		err = l.conn.Auth(nil)
		if err == nil {
			err = l.conn.Hello()
		}
		if !stopWatching() {
			return nil, ctx.Err()
		}
		if err != nil {
			l.close()
		}
	}
	if life.Err() != nil {
		return nil, ErrClosed
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNoBus, err)
	}
	context.AfterFunc(l.conn.Context(), func() { l.showings.endAll(l.err()) })
	return l, nil
}

func (l *link) close() { _ = l.conn.Close() } // Nothing waits to be written.

// err says why the link no longer works, or is nil.
func (l *link) err() error {
	switch {
	case l.life.Err() != nil:
		return ErrClosed
	case !l.conn.Connected():
		return fmt.Errorf("%w: the connection was lost", ErrNoBus)
	}
	return nil
}

func (l *link) call(ctx context.Context, m method, results ...any) error {
	message, err := m.message()
	if err != nil {
		return err
	}
	if err := l.sending.lock(ctx); err != nil {
		return err
	}
	done := make(chan *dbus.Call, 1)
	// A write blocks while the bus is stuck, and ctx must still end the call.
	go func() {
		defer l.sending.unlock()
		l.setNextOnReply(m.onReply)
		l.conn.SendWithContext(ctx, message, done)
		l.setNextOnReply(nil)
	}()
	var refused dbus.Error
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-l.life.Done():
		return ErrClosed
	case call := <-done:
		if errors.As(call.Err, &refused) {
			return translate(refused)
		}
		if call.Err != nil {
			return cmp.Or(ctx.Err(), l.err(), fmt.Errorf("%w: %w", ErrNoBus, call.Err))
		}
		return call.Store(results...)
	}
}

func (l *link) setNextOnReply(onReply func(*dbus.Message)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.nextOnReply = onReply
}

func (l *link) noteSerial(m *dbus.Message) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if m.Type == dbus.TypeMethodCall && l.nextOnReply != nil {
		l.onReply[m.Serial()] = l.nextOnReply
	}
}

func (l *link) routeIncoming(m *dbus.Message) {
	switch m.Type {
	case dbus.TypeSignal:
		for _, e := range eventsIn(m) {
			l.showings.applyEvent(e)
			if l.listener != nil {
				l.listener(e.Event)
			}
		}
	case dbus.TypeMethodReply, dbus.TypeError:
		serial := header[uint32](m, dbus.FieldReplySerial)
		l.mu.Lock()
		onReply := l.onReply[serial]
		delete(l.onReply, serial)
		l.mu.Unlock()
		if onReply != nil && m.Type == dbus.TypeMethodReply {
			onReply(m)
		}
	}
}

// subscribe asks for the signals about an app, or about everything if app is
// empty. A program that only sends toasts never does, and so is never woken.
func (l *link) subscribe(ctx context.Context, app string) error {
	// One at a time, as a bus limits a connection's match rules.
	if err := l.subscribing.lock(ctx); err != nil {
		return err
	}
	defer l.subscribing.unlock()
	if l.subscribed {
		return nil
	}
	for _, rule := range matchRules(app) {
		if err := l.call(ctx, busMethod("AddMatch", arg{"app", rule})); err != nil {
			return err
		}
	}
	l.subscribed = true
	return nil
}
