package wayland

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

func watchAttention(b *backend, idleAfter time.Duration) <-chan display.Attention {
	states := make(chan display.Attention, 16)
	b.WatchAttention(idleAfter, func(state display.Attention) { states <- state })
	return states
}

func wantAttention(t *testing.T, states <-chan display.Attention, want display.Attention) {
	t.Helper()
	if got := testdesk.Receive(t, "a change of attention", states); got != want {
		t.Fatalf("got %+v, want %+v", got, want)
	}
}

func TestLockIsReported(t *testing.T) {
	c := testcompositor.StartAlone(t, testcompositor.Options{})
	c.SetLocked(true)
	states := watchAttention(dial(t, naming(c)), 0)
	wantAttention(t, states, display.Attention{Locked: true})
	for _, locked := range []bool{false, true} {
		c.SetLocked(locked)
		wantAttention(t, states, display.Attention{Locked: locked})
	}
}

func TestIdlenessIsReported(t *testing.T) {
	for name, offered := range map[string]versions{
		"ext-idle-notify": nil,
		"KDE's protocol":  {wlwire.IdleNotifier: 0, wlwire.KDEIdle: 1},
	} {
		t.Run(name, func(t *testing.T) {
			c, b := startScripted(t, testcompositor.Options{Versions: offered})
			c.SetIdleFor(time.Minute - time.Millisecond)
			states := watchAttention(b, time.Minute)
			wantAttention(t, states, display.Attention{})
			settle(t, b)
			c.SetLocked(true)
			wantAttention(t, states, display.Attention{Locked: true})
			c.SetIdleFor(time.Minute)
			wantAttention(t, states, display.Attention{Locked: true, Idle: true})
			c.SetIdleFor(0)
			wantAttention(t, states, display.Attention{Locked: true})
		})
	}
}

func TestSecondWatcherReplacesTheFirst(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	c.SetIdleFor(time.Hour)
	first := watchAttention(b, time.Minute)
	wantAttention(t, first, display.Attention{})
	wantAttention(t, first, display.Attention{Idle: true})
	for idleAfter, timers := range map[time.Duration]int{0: 0, 1000 * time.Hour: 1} {
		wantAttention(t, watchAttention(b, idleAfter), display.Attention{})
		settle(t, b)
		if got := c.Usage().Objects[testcompositor.IdleTimer]; got != timers || len(first) > 0 {
			t.Errorf("with %v there are %d timers, and the first watcher got %d more calls", idleAfter, got, len(first))
		}
	}
}

func TestIdlenessFollowsANewSeat(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	states := watchAttention(b, time.Minute)
	wantAttention(t, states, display.Attention{})
	c.ReplaceSeat()
	c.SetIdleFor(time.Minute)
	wantAttention(t, states, display.Attention{Idle: true})
}

func TestAttentionAndLimitationsDoNotWaitForTheDisplay(t *testing.T) {
	_, b := startScripted(t, testcompositor.Options{})
	// A write to a frozen compositor holds this lock.
	b.mu.Lock()
	states := watchAttention(b, time.Minute)
	wantLimitations(t, b)
	b.mu.Unlock()
	wantAttention(t, states, display.Attention{})
}

func wantLimitations(t *testing.T, b *backend, want ...display.Feature) {
	t.Helper()
	var got []display.Feature
	for _, limitation := range b.Limitations() {
		got = append(got, limitation.Feature)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got limitations %+v, want those of %q", b.Limitations(), want)
	}
}

func TestLimitationsNameWhatIsMissing(t *testing.T) {
	for missing, want := range map[wlwire.Interface]display.Feature{
		wlwire.ToplevelManager:        display.FeatureFullscreen,
		wlwire.LockNotifier:           display.FeatureLock,
		wlwire.IdleNotifier:           display.FeatureIdle,
		wlwire.Seat:                   display.FeatureIdle,
		wlwire.IdleInhibitManager:     display.FeatureKeepScreenOn,
		wlwire.FractionalScaleManager: display.FeatureSharpText,
	} {
		_, b := startScripted(t, testcompositor.Options{Outputs: both, Versions: versions{missing: 0}})
		wantLimitations(t, b, want)
	}
}

func TestLimitationsNameWhatIsOfferedAndDoesNotWork(t *testing.T) {
	for compositor, want := range map[wlwire.Interface]display.Feature{
		wlwire.RiverWindowManager: display.FeatureFullscreen,
		wlwire.HyprlandSurfaces:   display.FeatureIdle,
		wlwire.CosmicToplevels:    display.FeatureIdle,
	} {
		_, b := startScripted(t, testcompositor.Options{Versions: versions{compositor: 1}})
		wantLimitations(t, b, want)
	}
}

func TestLimitationWarnsOfALockerThatMayNotCoverToasts(t *testing.T) {
	for sessionLock, want := range map[uint32]bool{0: true, 1: false} {
		_, b := startScripted(t, testcompositor.Options{Versions: versions{wlwire.LockNotifier: 0, wlwire.SessionLockManager: sessionLock}})
		if detail := b.Limitations()[0].Detail; strings.Contains(detail, "above the locker") != want {
			t.Errorf("with version %d of the session lock, the limitation is %q", sessionLock, detail)
		}
	}
}
