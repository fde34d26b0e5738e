package toast

import (
	"context"
	"sync"
)

// turn is a mutex whose wait a context can end.
type turn chan struct{}

func newTurn() turn { return make(turn, 1) }

func (t turn) take(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case t <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (t turn) pass() { <-t }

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
		m.waiting, m.running = nil, batch != nil
		m.mu.Unlock()
		if batch == nil {
			return
		}
		for _, work := range batch {
			work()
		}
	}
}
