package manager

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/history"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/richtext"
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

// newSummary makes a toast of the daemon's own that counts missed toasts, and says how to see them.
func (s *State) newSummary(token, headline string, summary model.Summary, priority model.Priority) *model.Request {
	const advice, faint = "To see them: toastctl missed --show", 0x50
	r := &model.Request{App: OwnApp, Token: token, System: true, Transient: true, Summary: summary}
	r.Content.Text = headline + "\n" + advice
	r.Content.Spans = []richtext.Span{{Start: len(headline) + 1, End: len(r.Content.Text), Transparency: faint}}
	r.Content.Priority = value.Some(priority)
	s.setTerms(r, verdict{})
	return r
}

// endSummaries takes away the counts of toasts that are no longer missed.
func (s *State) endSummaries() {
	s.removeAll(s.queue.OfApp(OwnApp), model.Cancelled, func(t *queue.Toast) bool { return t.Summary.Count > 0 })
}

func (s *State) summaryEnded(t *queue.Toast, unread bool) {
	if s.openFolds[t.Summary.App] == t {
		delete(s.openFolds, t.Summary.App)
	}
	if unread {
		s.announced, s.mustAnnounce = 0, true
	}
}

// foldBacklog ends the oldest of an app's waiting notifications while they are
// too many to show, and counts them in a toast that takes their place.
func (s *State) foldBacklog(app string) {
	for oldest := s.queue.Overflow(app); oldest != nil; oldest = s.queue.Overflow(app) {
		// A count that has reached the screen is closed, so that a flood cannot keep it there.
		open := s.openFolds[app]
		if open == nil || open.Offer > 0 || s.queue.Get(open.ID) == nil || open.Priority() < oldest.Priority() {
			s.openFolds[app] = s.queue.Substitute(s.now, oldest, s.newFold(fmt.Sprint("more:", oldest.ID), app, oldest, 1))
			continue
		}
		s.queue.Remove(s.now, oldest, model.Suppressed)
		update := s.newFold(open.Token, app, open, open.Summary.Count+1)
		_, _ = s.queue.Enqueue(s.now, update) // An update without pictures is never refused.
	}
}

// newFold makes the toast that stands for an app's folded notifications. It
// takes its priority and its place on screen from the first of them.
func (s *State) newFold(token, app string, like *queue.Toast, count int) *model.Request {
	headline := fmt.Sprintf("+%d more from %s", count, value.Shorten(app, maxNameInSummary))
	r := s.newSummary(token, headline, model.Summary{App: app, Count: count}, like.Priority())
	r.Content.Placement = like.Content.Placement
	r.Content.Output = like.Content.Output
	return r
}

// announceMissed has one toast give the count when the user is back, if it has
// grown, and keeps that toast true. It reports whether the queue changed.
func (s *State) announceMissed() (changed bool) {
	count := s.history.MissedCount()
	s.announced = min(s.announced, count)
	if s.isHeld() || s.idle || s.closed || !s.dnd.Allows(model.Normal) {
		s.mustAnnounce = true
		return false
	}
	current := s.queue.Find("", OwnApp, missedToken)
	isOutdated := current != nil && current.Summary.Count > 0 && current.Summary.Count != count
	isDue := s.mustAnnounce && count > s.announced
	s.mustAnnounce = false
	switch {
	case isOutdated && count == 0:
		s.endSummaries()
		return true
	case !isOutdated && !isDue:
		return false
	}
	r := s.newSummary(missedToken, describeMissed(count, s.history.Missed()), model.Summary{Count: count}, model.Normal)
	r.NeverStale = true
	if _, err := s.queue.Enqueue(s.now, r); err != nil {
		s.mustAnnounce = true // The queue is full, and the count waits for room.
		return false
	}
	if isDue {
		// The count includes what these stand for.
		s.removeAll(s.queue.OfApp(OwnApp), model.Cancelled, func(t *queue.Toast) bool { return t.Summary.App != "" && !t.Visible() })
	}
	s.announced = count
	return true
}

// describeMissed names the first few apps, as in "3 missed from Mail and Chat".
func describeMissed(count int, kept []history.Record) string {
	var apps []string
	for _, r := range kept {
		if name := value.Shorten(r.App, maxNameInSummary); len(apps) <= maxMissedApps && !slices.Contains(apps, name) {
			apps = append(apps, name)
		}
	}
	last := len(apps) - 1
	switch last {
	case -1:
		return fmt.Sprintf("%d missed", count)
	case 0:
		return fmt.Sprintf("%d missed from %s", count, apps[0])
	case maxMissedApps:
		apps[last] = "others"
	}
	return fmt.Sprintf("%d missed from %s and %s", count, strings.Join(apps[:last], ", "), apps[last])
}
