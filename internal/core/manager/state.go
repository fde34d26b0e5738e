package manager

import (
	"time"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/draw/theme"
	"github.com/toastd/toastd/internal/screen/presenter"
	"github.com/toastd/toastd/queue"
)

// maxImageBytes is how much image data the queue may hold.
const maxImageBytes = 128 << 20

// Content is what the queue carries for each toast.
type Content struct {
	*model.Content
	transient bool
	// private is whether its sender was private, as it may replace another app's toast.
	private bool
	// newestOf has the indexes of the keep_newest rules that it matched.
	newestOf []int
}

type toast = queue.Toast[Content]

// State is the manager's data and operations. It is valid only within Do.
type State struct {
	now    time.Time
	queue  *queue.Queue[Content]
	look   presenter.Look
	policy policy.Policy
	rates  rates
	// history has the oldest first.
	history []Record

	dnd      policy.Mode
	dndUntil time.Time
	locked   bool
	covered  bool
	idle     bool
	closed   bool
}

// Quiet is what keeps toasts from showing.
type Quiet struct {
	Mode policy.Mode
	// Until is when Mode may next change by itself, or zero.
	Until    time.Time
	Schedule policy.Schedule
	Locked   bool
}

// Quiet says what keeps toasts from showing now.
func (s *State) Quiet() Quiet { return Quiet{s.dnd, s.dndUntil, s.policy.DND.Schedule, s.locked} }

// Config is the configuration in force.
func (s *State) Config() *config.Config { return s.look.Config }

// Policy is the policy in force.
func (s *State) Policy() policy.Policy { return s.policy }

// Configure puts a configuration in force, for visible toasts too.
func (s *State) Configure(cfg *config.Config) {
	s.look.Config = cfg
	s.queue.SetLimits(queue.Limits{
		Visible: cfg.MaxVisible, PerApp: cfg.MaxPerApp, Total: cfg.MaxTotal,
		ImageBytes: maxImageBytes, Wait: cfg.MaxWait, Fair: cfg.Order == config.Fair,
	})
	s.trimHistory()
}

// SetDesktop follows the desktop's look.
func (s *State) SetDesktop(desktop theme.Desktop) { s.look.Desktop = desktop }

// SetLocked hides and holds toasts while the screen is locked.
func (s *State) SetLocked(locked bool) {
	s.locked = locked
	s.queue.Hold(s.locked || s.covered)
}

// SetCovered hides and holds toasts while something that is not a lock, such
// as a screen saver, hides the screen from the user.
func (s *State) SetCovered(covered bool) {
	s.covered = covered
	s.queue.Hold(s.locked || s.covered)
}

// SetIdle says whether the user has been away for Config.IdleAfter.
func (s *State) SetIdle(idle bool) { s.idle = idle }

func (s *State) setPolicy(p policy.Policy) {
	s.policy = p
	s.removeAll(s.queue.All(), model.Blocked, func(t *toast) bool { return p.Apps[t.App].Blocked && !t.System })
	for i := range s.history {
		s.conceal(&s.history[i])
	}
	s.followDND()
}

func (s *State) followDND() {
	before := s.dnd
	mode, until := s.policy.DND.At(s.now)
	// In one zone, the same moment compares equal whether it was chosen or loaded.
	if s.dnd, s.dndUntil = mode, until.UTC(); s.dnd > before {
		s.removeAll(s.queue.All(), model.Suppressed, func(t *toast) bool { return !s.dnd.Allows(t.Priority) })
	}
}

func (s *State) scene() presenter.Scene {
	scene := presenter.Scene{Look: s.look, Locked: s.locked}
	for _, t := range s.queue.Active() {
		scene.Toasts = append(scene.Toasts, presenter.Toast{
			ID: t.ID, Turn: t.Turn, Content: t.Content.Content, AvoidFullscreen: s.policy.Apps[t.App].AvoidFullscreen,
		})
	}
	return scene
}
