package dbusapi

import (
	"path/filepath"
	"slices"
	"sync"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/wire/buswire"
)

const (
	// maxBacklog bounds the bytes of calls that wait behind slow ones.
	maxBacklog = 128 << 20
	// taskOverhead is about what a waiting call costs beyond its message.
	taskOverhead = 1 << 10
)

// peers keeps each connection's calls in order without making one connection
// wait for another. A call runs on the bus reader, unless it or an earlier call
// from the same connection is slow: those take a goroutine of their own.
type peers struct {
	mu      sync.Mutex
	byName  map[string]*peer
	backlog int
	// awaitRoom waits until the bus has room for an answer.
	awaitRoom func()
}

type peer struct {
	// tasks has the running one first.
	tasks []task
	// watched is whether the bus tells us when it closes.
	watched bool
	// system is whether it is a system caller under the config judgedBy.
	system   bool
	judgedBy *config.Config
}

type task struct {
	run  func()
	size int
}

func newPeers(awaitRoom func()) peers {
	return peers{byName: map[string]*peer{}, awaitRoom: awaitRoom}
}

// get returns a sender's peer, which it makes if there is none. The caller holds mu.
func (ps *peers) get(sender string) *peer {
	if ps.byName[sender] == nil {
		ps.byName[sender] = &peer{}
	}
	return ps.byName[sender]
}

// schedule runs a task after the sender's earlier ones. It refuses one of some
// size if too much is waiting.
func (ps *peers) schedule(sender string, slow bool, t task) (accepted bool) {
	ps.mu.Lock()
	if p := ps.byName[sender]; !slow && (p == nil || len(p.tasks) == 0) {
		ps.mu.Unlock()
		t.run()
		return true
	}
	defer ps.mu.Unlock()
	if t.size > 0 && ps.backlog+t.size > maxBacklog {
		return false
	}
	p := ps.get(sender)
	ps.backlog += t.size
	p.tasks = append(p.tasks, t)
	if len(p.tasks) == 1 {
		go ps.drain(sender, p)
	}
	return true
}

func (ps *peers) drain(sender string, p *peer) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	for len(p.tasks) > 0 {
		t := p.tasks[0]
		ps.mu.Unlock()
		ps.awaitRoom()
		t.run()
		ps.mu.Lock()
		ps.backlog -= t.size
		p.tasks[0] = task{}
		p.tasks = p.tasks[1:]
	}
	if !p.watched {
		delete(ps.byName, sender)
	}
}

// watch has the bus say when a connection closes: Android's linkToDeath. A rule
// for each one, not one for all, keeps other programs' exits from waking us.
func (s *Server) watch(sender string) {
	s.peers.mu.Lock()
	p := s.peers.get(sender)
	already := p.watched
	p.watched = true
	s.peers.mu.Unlock()
	if already {
		return
	}
	s.changeMatch("AddMatch", sender)
	go func() {
		// It may have closed before the rule was in place.
		if !s.hasOwner(sender) {
			s.senderGone(sender, true)
		}
	}()
}

func (s *Server) changeMatch(method, sender string) {
	rule := "type='signal',sender='" + buswire.BusName + "',member='NameOwnerChanged',arg0='" + sender + "'"
	s.conn.Bus.BusObject().Go(buswire.BusName+"."+method, dbus.FlagNoReplyExpected, nil, rule)
}

func (s *Server) senderGone(sender string, offReader bool) {
	s.peers.schedule(sender, offReader, task{run: func() {
		s.peers.mu.Lock()
		p := s.peers.get(sender)
		watched := p.watched
		p.watched = false
		if len(p.tasks) == 0 {
			delete(s.peers.byName, sender)
		}
		s.peers.mu.Unlock()
		if watched {
			s.changeMatch("RemoveMatch", sender)
			s.Manager.Do(func(state *manager.State) { state.SenderGone(sender) })
		}
	}})
}

// knownSystem says whether a connection is a system caller, if that is known
// without asking the bus.
func (s *Server) knownSystem(sender string) (system, known bool) {
	cfg := s.Manager.Config()
	if len(cfg.SystemCallers) == 0 {
		return false, true
	}
	s.peers.mu.Lock()
	defer s.peers.mu.Unlock()
	if p := s.peers.byName[sender]; p != nil && p.judgedBy == cfg {
		return p.system, true
	}
	return false, false
}

// findSystem asks the bus, so it must not run on the reader. A caller that has
// already exited is an ordinary one.
func (s *Server) findSystem(sender string) bool {
	if system, known := s.knownSystem(sender); known {
		return system
	}
	cfg := s.Manager.Config()
	_, executable := s.processOf(sender)
	system := slices.ContainsFunc(cfg.SystemCallers, func(listed string) bool {
		target, err := filepath.EvalSymlinks(listed)
		return listed == executable || err == nil && target == executable
	})
	s.watch(sender)
	s.peers.mu.Lock()
	defer s.peers.mu.Unlock()
	p := s.peers.get(sender)
	p.system = system
	p.judgedBy = cfg
	return system
}
