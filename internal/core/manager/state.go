package manager

import (
	"cmp"
	"slices"
	"sync/atomic"
	"time"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/history"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/queue"
)

// maxImageBytes is how much image data the queue may hold.
const maxImageBytes = 128 << 20

// State is the manager's data and operations. It is valid only within Do.
type State struct {
	now     time.Time
	queue   *queue.Queue
	config  atomic.Pointer[config.Config]
	desktop theme.Desktop
	policy  policy.Policy
	rules   ruleMatcher
	rates   rates

	history    history.History
	lastReplay lastReplay
	// standsForMissed has, for each copy of a missed toast, the id that is missed again if the copy is.
	standsForMissed map[model.ID]model.ID
	// messagesAccepted counts the requests that a crash would leave missed.
	messagesAccepted uint64

	// openFolds has each app's latest "+N more" toast, until that ends.
	openFolds map[string]*queue.Toast
	// announced is how many missed toasts the user has been told of. If
	// mustAnnounce, the user is told of more as soon as that can be seen.
	announced    int
	mustAnnounce bool

	dnd                   policy.Mode
	dndUntil              time.Time
	locked, covered, idle bool
	// isBlind is whether the display last said that it has nowhere to show a toast.
	isBlind bool
	closed  bool
}

// Quiet is what keeps toasts from showing, and how many the user has missed.
type Quiet struct {
	Mode policy.Mode
	// Until is when Mode may next change by itself, or zero.
	Until    time.Time
	Schedule policy.Schedule
	Locked   bool
	Missed   int
}

// Quiet says what keeps toasts from showing now.
func (s *State) Quiet() Quiet {
	return Quiet{s.dnd, s.dndUntil, s.policy.DND.Schedule, s.locked, s.history.MissedCount()}
}

// Covered reports what SetCovered was last told.
func (s *State) Covered() bool { return s.covered }

// Idle reports what SetIdle was last told.
func (s *State) Idle() bool { return s.idle }

// Config is the configuration in force.
func (s *State) Config() *config.Config { return s.config.Load() }

// Policy is the policy in force.
func (s *State) Policy() policy.Policy { return s.policy }

// Configure puts a configuration in force, for visible toasts too.
func (s *State) Configure(cfg *config.Config) {
	s.config.Store(cfg)
	s.queue.SetLimits(queue.Limits{
		Visible: [...]int{model.Message: cfg.MaxVisible, model.Status: cfg.MaxStatus},
		PerApp:  cfg.MaxPerApp, Total: cfg.MaxTotal, ImageBytes: maxImageBytes,
		Wait: cfg.MaxWait, Backlog: cfg.Scaled(cfg.MaxBacklog), Fair: cfg.Order == config.Fair,
	})
	s.history.Configure(s.now, cfg.History, cfg.IdleAfter)
}

// SetDesktop follows the desktop's look.
func (s *State) SetDesktop(desktop theme.Desktop) { s.desktop = desktop }

// SetLocked hides and holds toasts while the screen is locked.
func (s *State) SetLocked(locked bool) {
	s.locked = locked
	s.followAttention()
}

// SetCovered hides and holds toasts while something that is not a lock, such
// as a screen saver, hides the screen from the user.
func (s *State) SetCovered(covered bool) {
	s.covered = covered
	s.followAttention()
}

// SetIdle says whether the user has been away for Config.IdleAfter.
func (s *State) SetIdle(idle bool) {
	if idle && !s.idle {
		s.history.UserIsAway(s.now)
		s.queue.Rewind(s.now)
	}
	s.idle = idle
	s.followAttention()
}

func (s *State) isHeld() bool { return s.locked || s.covered }

// suppresses reports whether a toast must end now, and not wait.
func (s *State) suppresses(r *model.Request) bool {
	if r.IsImmediate() {
		return s.isHeld()
	}
	return !s.dnd.Allows(r.Priority())
}

func (s *State) followAttention() {
	if s.isHeld() {
		s.removeAll(s.queue.All(), model.Suppressed, (*queue.Toast).IsImmediate)
	}
	s.queue.Hold(s.isHeld())
	// A lock can last all night. Behind it notifications go stale and are
	// counted, so that the user does not come back to a long replay.
	s.queue.SetIdle(s.now, s.idle && !s.locked)
}

func (s *State) setPolicy(p policy.Policy) {
	s.policy = p
	s.removeAll(s.queue.All(), model.Blocked, func(t *queue.Toast) bool {
		return p.Apps[t.App].Blocked && !t.System || p.Apps[t.Summary.App].Blocked
	})
	s.concealHistory()
	s.followDND()
}

func (s *State) concealHistory() {
	s.history.Conceal(s.now, func(app string) bool { return s.policy.Apps[app].Private })
}

func (s *State) followDND() {
	before := s.dnd
	mode, until := s.policy.DND.At(s.now)
	s.dnd = mode
	// In one zone, the same moment compares equal whether it was chosen or loaded.
	s.dndUntil = until.UTC()
	if s.dnd > before {
		s.removeAll(s.queue.All(), model.Suppressed, func(t *queue.Toast) bool { return s.suppresses(t.Request) })
	}
}

// settle brings the queue and the history up to date after an operation, and
// returns when the queue is next due.
func (s *State) settle() time.Time {
	for recorded := 0; ; {
		due := s.queue.Settle(s.now)
		for ; recorded < len(s.queue.Events()); recorded++ {
			if event := s.queue.Events()[recorded]; event.Change == queue.Hidden {
				s.toastEnded(event.Toast, event.Reason)
			}
		}
		if !s.announceMissed() {
			return due
		}
	}
}

// scene says what should be on screen. It builds its list in the one given.
func (s *State) scene(toasts []scene.Toast) scene.Scene {
	for t := range s.queue.Active {
		toasts = append(toasts, scene.Toast{ID: t.ID, Offer: t.Offer, Content: &t.Content, AvoidFullscreen: s.policy.Apps[t.App].AvoidFullscreen})
	}
	slices.SortFunc(toasts, func(a, b scene.Toast) int { return cmp.Compare(a.Offer, b.Offer) })
	return scene.Scene{Toasts: toasts, Look: scene.Look{Config: s.Config(), Desktop: s.desktop}, Obscured: s.isHeld()}
}
