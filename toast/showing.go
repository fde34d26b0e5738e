package toast

import (
	"errors"
	"fmt"
	"slices"
	"sync"
)

// showing is one stay of a Toast in the daemon's queue.
type showing struct {
	toast *Toast
	id    ID
	// reason and err are set before done is closed.
	reason Reason
	err    error
	done   chan struct{}
}

// showingKey has the daemon's unique name, because the next daemon uses the
// same ids again.
type showingKey struct {
	daemon string
	id     ID
}

// showings are those that one link follows. Each ends exactly once.
type showings struct {
	mu sync.Mutex
	// Toasts with the same token share an id.
	open map[showingKey][]*showing
	// former is the last daemon to lose the name. It may yet answer a call that
	// it had, but its signals no longer come.
	former string
	lost   error
}

// recordAccepted records the daemon's answer to a Show. An update continues the
// showing that it updates. It reports whether a new one has begun.
func (all *showings) recordAccepted(t *Toast, key showingKey) bool {
	all.mu.Lock()
	defer all.mu.Unlock()
	if slices.ContainsFunc(all.open[key], func(s *showing) bool { return s.toast == t }) {
		return false
	}
	s := &showing{toast: t, id: key.id, done: make(chan struct{})}
	t.setLatest(s)
	switch {
	case all.lost != nil:
		s.disconnect(all.lost)
	case key.daemon == all.former:
		s.end(Shutdown, ErrDaemonGone)
	default:
		all.open[key] = append(all.open[key], s)
		return true
	}
	return false
}

func (all *showings) applyEvent(e daemonEvent) {
	all.mu.Lock()
	defer all.mu.Unlock()
	switch key := (showingKey{e.daemon, e.ID}); e.Kind {
	case ToastShown:
		for _, s := range all.open[key] {
			s.toast.callbacks.post(s.toast.callOnShown)
		}
	case ToastHidden:
		all.endEach(key, func(s *showing) { s.end(e.Reason, nil) })
	case DaemonStopped:
		all.former = e.daemon
		for key := range all.open {
			if key.daemon == e.daemon {
				all.endEach(key, func(s *showing) { s.end(Shutdown, ErrDaemonGone) })
			}
		}
	}
}

func (all *showings) endAll(cause error) {
	all.mu.Lock()
	defer all.mu.Unlock()
	all.lost = cause
	for key := range all.open {
		all.endEach(key, func(s *showing) { s.disconnect(cause) })
	}
}

func (all *showings) endEach(key showingKey, end func(*showing)) {
	for _, s := range all.open[key] {
		end(s)
	}
	delete(all.open, key)
}

func (s *showing) disconnect(cause error) {
	if errors.Is(cause, ErrClosed) {
		s.end(ClientGone, cause)
	} else {
		s.end(Shutdown, fmt.Errorf("%w: %w", ErrDaemonGone, cause))
	}
}

func (s *showing) end(reason Reason, err error) {
	s.reason, s.err = reason, err
	s.toast.callbacks.post(func() {
		defer close(s.done)
		s.toast.callOnHidden(reason)
	})
}
