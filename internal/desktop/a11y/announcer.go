// Package a11y tells screen readers about toasts, through AT-SPI.
package a11y

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

const (
	// updateInterval is about how long a short phrase takes to say.
	updateInterval = 1500 * time.Millisecond
	// maxBacklog bounds the hidden toasts that wait for a bus that has stalled.
	maxBacklog = 32
)

// Announcer speaks toasts while accessibility is on. Its methods never block,
// and are safe for concurrent use.
type Announcer struct {
	textsOf TextsOf
	wake    chan struct{}

	mu        sync.Mutex
	listening bool
	// entries has the toasts on screen, and hidden ones that the audience has yet
	// to hear of.
	entries []entry
}

type entry struct {
	id      model.ID
	app     string
	content *model.Content
	// words is what to say. It is worked out only while someone is listening.
	words  string
	hidden bool
	// unsaid is set when words has changed since the audience was told, at toldAt.
	unsaid bool
	toldAt time.Time
}

// audience is where toasts are presented to screen readers.
type audience interface {
	present(id model.ID, words string)
	withdraw(id model.ID)
}

func newAnnouncer(textsOf TextsOf) *Announcer {
	return &Announcer{textsOf: textsOf, wake: make(chan struct{}, 1)}
}

// Show announces a toast that has appeared or been updated. Updates are spoken
// at most once in 1.5 s, and the last one always is.
func (a *Announcer) Show(id model.ID, app string, content *model.Content) {
	a.mu.Lock()
	defer a.mu.Unlock()
	i := a.findOnScreen(id)
	if i < 0 {
		i = len(a.entries)
		a.entries = append(a.entries, entry{id: id})
	}
	e := &a.entries[i]
	e.app = app
	e.content = content
	if !a.listening {
		return
	}
	words := wordsFor(app, content, a.textsOf)
	if words == e.words {
		return
	}
	e.words = words
	// For words that were already unsaid, the loop has been woken or has set a timer.
	if !e.unsaid {
		e.unsaid = true
		a.wakeLoop()
	}
}

// Hide withdraws a toast that has left the screen.
func (a *Announcer) Hide(id model.ID) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch i := a.findOnScreen(id); {
	case i < 0:
	case a.listening && (len(a.entries) <= maxBacklog || !a.entries[i].toldAt.IsZero()):
		a.entries[i].hidden = true
		a.entries[i].content = nil // It may hold a large picture.
		a.wakeLoop()
	default:
		a.entries = slices.Delete(a.entries, i, i+1)
	}
}

func (a *Announcer) findOnScreen(id model.ID) int {
	return slices.IndexFunc(a.entries, func(e entry) bool { return e.id == id && !e.hidden })
}

func (a *Announcer) wakeLoop() {
	select {
	case a.wake <- struct{}{}:
	default:
	}
}

// announceTo keeps an audience up to date until ctx ends, starting with the
// toasts that are already on screen.
func (a *Announcer) announceTo(ctx context.Context, to audience) {
	a.startListening()
	defer a.stopListening()
	for {
		due, wait := a.takeDue(time.Now())
		for _, e := range due {
			if e.unsaid {
				to.present(e.id, e.words)
			}
			if e.hidden {
				to.withdraw(e.id)
			}
		}
		var nextDue <-chan time.Time
		if wait > 0 {
			nextDue = time.After(wait)
		}
		select {
		case <-ctx.Done():
			return
		case <-a.wake:
		case <-nextDue:
		}
	}
}

func (a *Announcer) startListening() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.listening = true
	for i := range a.entries {
		e := &a.entries[i]
		e.words = wordsFor(e.app, e.content, a.textsOf)
		e.unsaid = true
		e.toldAt = time.Time{}
	}
}

func (a *Announcer) stopListening() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.listening = false
	a.dropHidden()
}

// takeDue returns the news for the audience, and how long until there is more, or 0.
func (a *Announcer) takeDue(now time.Time) (due []entry, wait time.Duration) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for i, e := range a.entries {
		left := e.toldAt.Add(updateInterval).Sub(now)
		switch {
		case e.hidden, e.unsaid && left <= 0:
			due = append(due, e)
			a.entries[i].unsaid = false
			a.entries[i].toldAt = now
		case e.unsaid && (wait == 0 || left < wait):
			wait = left
		}
	}
	a.dropHidden()
	return due, wait
}

func (a *Announcer) dropHidden() {
	a.entries = slices.DeleteFunc(a.entries, func(e entry) bool { return e.hidden })
}
