package attention

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/screen/display"
)

const (
	kwinName = "org.kde.KWin"
	// KWin 5.27 has no signal for its overview, so it is polled: often at first, and
	// seldom under a toast that stays for longer than a long one does.
	quickPoll    = 200 * time.Millisecond
	slowPoll     = time.Second
	quickPollFor = 5 * time.Second
)

// coveringEffects draw a scene of their own in place of every window.
var coveringEffects = []string{"overview", "windowview", "desktopgrid", "tileseditor", "cube"}

// kwinOverview asks KWin whether an effect covers the screen, while a toast is
// on screen or is waiting for that effect to end.
type kwinOverview struct {
	reports *reports
	wake    chan struct{}

	mu      sync.Mutex
	kwin    buswatch.Owner
	showing bool
}

func newKWinOverview(reports *reports) *kwinOverview {
	return &kwinOverview{reports: reports, wake: make(chan struct{}, 1)}
}

func (k *kwinOverview) service(ctx context.Context) buswatch.Service {
	startPolling := sync.OnceFunc(func() { go k.poll(ctx) })
	return buswatch.Service{Name: kwinName, OnOwner: func(kwin buswatch.Owner) {
		k.mu.Lock()
		defer k.mu.Unlock()
		k.kwin = kwin
		startPolling()
		k.wakePoller()
	}}
}

func (k *kwinOverview) setShowing(showing bool) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.showing = showing
	k.wakePoller()
}

func (k *kwinOverview) wakePoller() {
	select {
	case k.wake <- struct{}{}:
	default:
	}
}

func (k *kwinOverview) poll(ctx context.Context) {
	var (
		covered bool
		wokenAt time.Time
	)
	for {
		k.mu.Lock()
		kwin, showing := k.kwin, k.showing
		k.mu.Unlock()

		wanted := kwin.Exists() && (showing || covered)
		covered = wanted && hasCoveringEffect(kwin)
		k.reports.set(kwinName, display.Attention{Covered: covered})

		var nextPoll <-chan time.Time
		switch {
		case wanted && time.Since(wokenAt) < quickPollFor:
			nextPoll = time.After(quickPoll)
		case wanted:
			nextPoll = time.After(slowPoll)
		}
		select {
		case <-ctx.Done():
			return
		case <-k.wake:
			wokenAt = time.Now()
		case <-nextPoll:
		}
	}
}

func hasCoveringEffect(kwin buswatch.Owner) bool {
	active := buswatch.Property[[]string](kwin, callTimeout, "/Effects", "org.kde.kwin.Effects", "activeEffects")
	return slices.ContainsFunc(active, func(effect string) bool { return slices.Contains(coveringEffects, effect) })
}
