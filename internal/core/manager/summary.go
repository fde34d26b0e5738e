package manager

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/queue"
)

// OwnApp is the app of the daemon's own toasts.
const OwnApp = "toastd"

const (
	missedToken = "missed"
	// maxMissedApps is how many apps the toast about missed ones names.
	maxMissedApps = 3
	// maxNameInSummary keeps an app's name from pushing the count out of sight.
	maxNameInSummary = 30
)

// newSummary makes a toast of the daemon's own that counts toasts which ended unseen.
func (s *State) newSummary(token, text string, summary model.Summary, priority model.Priority) *model.Request {
	r := &model.Request{App: OwnApp, Token: token, System: true, Transient: true, Summary: summary}
	r.Content.Text = text
	r.Content.Priority = value.Some(priority)
	s.setTerms(r, verdict{})
	return r
}

// foldBacklog ends the oldest of an app's waiting notifications while they are
// too many to show, and counts them in a toast that takes their place.
func (s *State) foldBacklog(app string) {
	for oldest := s.queue.Overflow(app); oldest != nil; oldest = s.queue.Overflow(app) {
		// A count that has reached the screen is closed, so that a flood cannot keep it there.
		open := s.openFolds[app]
		if open == nil || open.Offer > 0 || s.queue.Get(open.ID) == nil || open.Priority() < oldest.Priority() {
			s.openFolds[app] = s.queue.Substitute(s.now, oldest, s.newFold(fmt.Sprint("more:", oldest.ID), oldest, 1))
			continue
		}
		s.queue.Remove(s.now, oldest, model.Suppressed)
		update := s.newFold(open.Token, open, open.Summary.Count+1)
		_, _ = s.queue.Enqueue(s.now, update) // An update without pictures is never refused.
	}
}

// newFold makes the toast that stands for an app's folded notifications. It
// takes its priority and its place on screen from the first of them.
func (s *State) newFold(token string, like *queue.Toast, count int) *model.Request {
	app := like.App
	if like.Summary.Count > 0 {
		app = like.Summary.App
	}
	text := fmt.Sprintf("+%d more from %s", count, value.Shorten(app, maxNameInSummary))
	r := s.newSummary(token, text, model.Summary{App: app, Count: count}, like.Priority())
	r.Content.Placement = like.Content.Placement
	r.Content.Output = like.Content.Output
	return r
}

// missed tallies toasts that went stale unseen.
type missed struct {
	count int
	// apps has the first few of their apps, and one more if there are others.
	apps []string
}

func (m *missed) add(app string, count int) {
	m.count += count
	if app != "" && len(m.apps) <= maxMissedApps && !slices.Contains(m.apps, app) {
		m.apps = append(m.apps, app)
	}
}

func (m *missed) String() string {
	text := fmt.Sprintf("%d missed", m.count)
	if len(m.apps) == 0 {
		return text
	}
	names := make([]string, len(m.apps))
	for i, app := range m.apps {
		names[i] = value.Shorten(app, maxNameInSummary)
	}
	last := len(names) - 1
	if last == maxMissedApps {
		names[last] = "others"
	}
	if last == 0 {
		return text + " from " + names[0]
	}
	return text + " from " + strings.Join(names[:last], ", ") + " and " + names[last]
}

// tallyMissed counts a toast that has just gone stale. A plain toast that only
// lost its place to others is brief feedback which came too late, and is not counted.
func (s *State) tallyMissed(t *queue.Toast, whileHeld bool) {
	switch {
	case !t.Unread():
	case t.Summary.Count > 0:
		s.missed.add(t.Summary.App, t.Summary.Count)
	case (whileHeld || t.Notification) && !isFleeting(t.Request):
		s.missed.add(t.App, 1)
	}
}

// reportMissed queues the toast that says how many were missed, once it can be
// seen. It reports whether it did.
func (s *State) reportMissed() bool {
	if s.missed.count == 0 || s.isHeld() || s.closed || !s.dnd.Allows(model.Normal) {
		return false
	}
	total := s.missed
	if earlier := s.queue.Find("", OwnApp, missedToken); earlier != nil && earlier.Summary.Count > 0 {
		// Its apps are not kept, so the sum names none.
		total = missed{count: total.count + earlier.Summary.Count}
	}
	r := s.newSummary(missedToken, total.String(), model.Summary{Count: total.count}, model.Normal)
	if _, err := s.queue.Enqueue(s.now, r); err != nil {
		return false // The queue is full, and the tally waits for room.
	}
	s.missed = missed{}
	return true
}
