package toast

import (
	"context"
	"sync"
)

// contextMutex is a mutex whose wait a context can end.
type contextMutex chan struct{}

func newContextMutex() contextMutex { return make(contextMutex, 1) }

func (m contextMutex) lock(ctx context.Context) error {
	if ctx.Err() != nil {
		return contextError(ctx)
	}
	select {
	case m <- struct{}{}:
		return nil
	case <-ctx.Done():
		return contextError(ctx)
	}
}

func (m contextMutex) unlock() { <-m }

// mailbox runs functions one at a time and in order, without holding up the bus
// reader that posts them. It has a goroutine only while it has work.
type mailbox struct {
	mu      sync.Mutex
	waiting []func()
	running bool
}

func (m *mailbox) post(work func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.waiting = append(m.waiting, work)
	if !m.running {
		m.running = true
		go m.drain()
	}
}

func (m *mailbox) drain() {
	for {
		m.mu.Lock()
		batch := m.waiting
		m.waiting = nil
		m.running = batch != nil
		m.mu.Unlock()
		if batch == nil {
			return
		}
		for _, work := range batch {
			work()
		}
	}
}
