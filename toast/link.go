package toast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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
	listener      func(Event)
	showings      showings
	notifications notifications

	subscribing contextMutex
	subscribed  bool

	mu sync.Mutex
	// onReply is by the call's serial. nextOnReply is for the call being sent,
	// which has no serial yet.
	onReply     map[uint32]func(*dbus.Message)
	nextOnReply func(*dbus.Message)
}

// errHandshake marks the failure of a connection that something did accept.
var errHandshake = errors.New("the bus broke off the handshake")

// dial gives up when ctx ends. The link lasts as long as life.
func dial(ctx, life context.Context, address string, listener func(Event)) (l *link, err error) {
	if life.Err() != nil {
		return nil, ErrClosed
	}
	ctx, cancel := withDefaultTimeout(ctx)
	defer cancel()
	isSession := address == ""
	if isSession {
		address, err = sessionAddress()
		if err != nil {
			return nil, err
		}
	}
	l = &link{
		life: life, sending: newContextMutex(), subscribing: newContextMutex(), listener: listener,
		showings: showings{open: map[showingKey][]*showing{}}, onReply: map[uint32]func(*dbus.Message){},
		notifications: notifications{calling: newContextMutex(), byToken: map[string]*notification{}},
	}
	l.conn, err = dialBus(address, dbus.WithContext(life), dbus.WithOutgoingInterceptor(l.noteSerial), dbus.WithIncomingInterceptor(l.routeIncoming))
	if err == nil {
		stopWatching := context.AfterFunc(ctx, l.close)
		err = l.conn.Auth(nil)
		if err == nil {
			err = l.conn.Hello()
		}
		if !stopWatching() {
			return nil, contextError(ctx)
		}
		if err != nil {
			l.close()
			err = fmt.Errorf("%w: %w", errHandshake, err)
		}
	}
	if life.Err() != nil {
		return nil, ErrClosed
	}
	if err != nil && isSession {
		return nil, explainSessionFailure(address, err)
	}
	if err != nil {
		return nil, &BusError{Cause: err.Error(), err: err}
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
	ctx, cancel := withDefaultTimeout(ctx)
	defer cancel()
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
		return contextError(ctx)
	case <-l.life.Done():
		return ErrClosed
	case call := <-done:
		if errors.As(call.Err, &refused) {
			return translate(refused)
		}
		if call.Err != nil {
			return cmp.Or(contextError(ctx), l.err(), fmt.Errorf("%w: %w", ErrNoBus, call.Err))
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
		l.applyServerSignal(m)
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
	err := l.addMatches(ctx, matchRules(app))
	l.subscribed = err == nil
	return err
}

func (l *link) addMatches(ctx context.Context, rules []string) error {
	for _, rule := range rules {
		if err := l.call(ctx, busMethod("AddMatch", arg{"app", rule})); err != nil {
			return err
		}
	}
	return nil
}
