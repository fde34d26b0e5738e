package manager

import (
	"sync"
	"time"

	"github.com/toastd/toastd/internal/core/history"
	"github.com/toastd/toastd/internal/core/model"
)

// saveDelay gathers a burst of changes into one write. It is short enough that
// the write comes before an idle daemon gives its spare memory back.
const saveDelay = 200 * time.Millisecond

// saver writes the history on a timer's goroutine, so no call waits for it.
type saver struct {
	// The manager's lock guards these. write is nil until there is somewhere to save.
	write        func(history.Snapshot) error
	savedChanges uint64
	isScheduled  bool

	// mu keeps the writes in the order of their snapshots, and guards isFailing.
	mu        sync.Mutex
	isFailing bool
}

// Restore takes up an earlier run's history, and from then on passes each new state of it to write.
func (m *Manager) Restore(earlier history.Snapshot, write func(history.Snapshot) error) {
	m.Do(func(s *State) {
		s.history.Restore(s.now, earlier)
		s.concealHistory()
		m.saver.write = write
	})
}

// changes counts what would alter a snapshot.
func (s *State) changes() uint64 { return s.history.Changes + s.messagesAccepted }

func (m *Manager) scheduleSave() {
	if v := &m.saver; v.write != nil && !v.isScheduled && v.savedChanges != m.state.changes() {
		v.isScheduled = true
		time.AfterFunc(saveDelay, m.save)
	}
}

func (m *Manager) save() {
	v := &m.saver
	v.mu.Lock()
	defer v.mu.Unlock()
	m.mu.Lock()
	write, snapshot, isSaved := v.write, m.state.snapshot(), v.savedChanges == m.state.changes()
	v.isScheduled, v.savedChanges = false, m.state.changes()
	m.mu.Unlock()
	if write == nil || isSaved {
		return
	}
	err := write(snapshot)
	if err != nil && !v.isFailing {
		m.log.Error("the history will not outlive a restart", "error", err)
	}
	v.isFailing = err != nil
}

// snapshot is the history as it would be if the daemon stopped now, so that a
// crash leaves what was waiting as missed.
func (s *State) snapshot() history.Snapshot {
	snapshot := s.history.Snapshot()
	for _, t := range s.queue.All() {
		if original := s.standsForMissed[t.ID]; original != 0 {
			snapshot.MarkMissed(original)
		} else if !isFleeting(t.Request) && !t.Unlisted {
			snapshot.Records = append(snapshot.Records, s.endedRecord(t, model.Shutdown).Brief())
		}
	}
	return snapshot
}
