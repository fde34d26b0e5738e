// Package a11y tells screen readers about toasts, through AT-SPI.
package a11y

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"
)

const (
	// updateInterval is about how long a short phrase takes to say.
	updateInterval = 1500 * time.Millisecond
	// maxSpokenBytes is more than a toast shows, or anyone would listen to.
	maxSpokenBytes = 2048
	// maxBacklog bounds the hidden toasts that wait for a bus that has stalled.
	maxBacklog = 32
)

// Toast is what there is to say about a toast.
type Toast struct {
	ID               uint32
	App, Title, Text string
	// Progress is a percentage, spoken if HasProgress.
	Progress    int
	HasProgress bool
}

// Announcer speaks toasts while accessibility is on. Its methods never block,
// and are safe for concurrent use.
type Announcer struct {
	wake chan struct{}

	mu        sync.Mutex
	listening bool
	// toasts holds those on screen, and hidden ones that the stage has yet to hear of.
	toasts []entry
}

type entry struct {
	toast  Toast
	hidden bool
	// stale is set when toast has changed since the stage was told, at toldAt.
	stale  bool
	toldAt time.Time
}

// stage is where toasts are presented to screen readers.
type stage interface {
	present(id uint32, text string)
	withdraw(id uint32)
}

func newAnnouncer() *Announcer { return &Announcer{wake: make(chan struct{}, 1)} }

// Show announces a toast that has appeared or been updated. Updates are spoken
// at most once in 1.5 s, and the last one always is.
func (a *Announcer) Show(toast Toast) {
	a.mu.Lock()
	defer a.mu.Unlock()
	i := a.find(toast.ID)
	if i < 0 {
		i, a.toasts = len(a.toasts), append(a.toasts, entry{})
	}
	// A toast that is already stale has the loop's attention.
	if e := &a.toasts[i]; e.toast != toast {
		if !e.stale {
			a.notify()
		}
		e.toast, e.stale = toast, true
	}
}

// Hide withdraws a toast that has left the screen.
func (a *Announcer) Hide(id uint32) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch i := a.find(id); {
	case i < 0:
	case a.listening && (len(a.toasts) <= maxBacklog || !a.toasts[i].toldAt.IsZero()):
		a.toasts[i].hidden = true
		a.notify()
	default:
		a.toasts = slices.Delete(a.toasts, i, i+1)
	}
}

func (a *Announcer) find(id uint32) int {
	return slices.IndexFunc(a.toasts, func(e entry) bool { return e.toast.ID == id && !e.hidden })
}

func (a *Announcer) notify() {
	if a.listening {
		select {
		case a.wake <- struct{}{}:
		default:
		}
	}
}

// perform keeps a stage up to date until ctx ends, starting with the toasts
// that are already on screen.
func (a *Announcer) perform(ctx context.Context, to stage) {
	a.setListening(true)
	defer a.setListening(false)
	for {
		due, wait := a.takeDue(time.Now())
		for _, e := range due {
			if e.stale {
				to.present(e.toast.ID, e.toast.spoken())
			}
			if e.hidden {
				to.withdraw(e.toast.ID)
			}
		}
		var later <-chan time.Time
		if wait > 0 {
			later = time.After(wait)
		}
		select {
		case <-ctx.Done():
			return
		case <-a.wake:
		case <-later:
		}
	}
}

func (a *Announcer) setListening(listening bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.listening = listening
	a.dropHidden()
	for i := range a.toasts {
		a.toasts[i].stale, a.toasts[i].toldAt = true, time.Time{}
	}
}

// takeDue returns the news for the stage, and how long until there is more, or 0.
func (a *Announcer) takeDue(now time.Time) (due []entry, wait time.Duration) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for i, e := range a.toasts {
		left := e.toldAt.Add(updateInterval).Sub(now)
		switch {
		case e.hidden, e.stale && left <= 0:
			due = append(due, e)
			a.toasts[i].stale, a.toasts[i].toldAt = false, now
		case e.stale && (wait == 0 || left < wait):
			wait = left
		}
	}
	a.dropHidden()
	return due, wait
}

func (a *Announcer) dropHidden() {
	a.toasts = slices.DeleteFunc(a.toasts, func(e entry) bool { return e.hidden })
}

// spoken joins a toast's parts with the stops that make a voice pause.
func (t Toast) spoken() string {
	parts := []string{speakable(t.Title), speakable(t.Text)}
	if parts[0] == "" && parts[1] == "" {
		parts[0] = speakable(t.App)
	}
	percent := strconv.Itoa(t.Progress) + "%"
	numbers := strings.FieldsFunc(parts[0]+" "+parts[1], func(r rune) bool { return r != '%' && !unicode.IsDigit(r) })
	if t.HasProgress && !slices.Contains(numbers, percent) {
		parts = append(parts, percent)
	}
	var text string
	for _, part := range parts {
		last, _ := utf8.DecodeLastRuneInString(text)
		switch {
		case text == "" || part == "":
			text += part
		case unicode.Is(unicode.Terminal_Punctuation, last):
			text += " " + part
		default:
			text += ". " + part
		}
	}
	return text
}

// speakable shortens text and makes it a valid D-Bus string.
func speakable(text string) string {
	text = strings.ToValidUTF8(text[:min(len(text), maxSpokenBytes)], "")
	return strings.Clone(strings.TrimSpace(strings.ReplaceAll(text, "\x00", " ")))
}
