package wayland

import (
	"slices"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// Fullscreen lists the other programs' windows and then unsubscribes, because
// every change of a window's title would wake a subscriber.
func (b *backend) Fullscreen() bool {
	b.mu.Lock()
	defer b.mu.Unlock()

	listing := true
	fullscreen := map[wlwire.ID]bool{}
	handleToplevel := func(event *wlwire.Message) {
		if event.Opcode == wlwire.ToplevelStateEvent {
			states := event.Uints()
			fullscreen[event.Object] = slices.Contains(states, wlwire.ToplevelActivated) &&
				slices.Contains(states, wlwire.ToplevelFullscreen)
		}
	}
	manager := b.bindSingleton(wlwire.ToplevelManager, wlwire.ToplevelFullscreenSince, func(event *wlwire.Message) {
		if event.Opcode != wlwire.ToplevelManagerToplevelEvent {
			return
		}
		toplevel := event.ID()
		if !listing { // It opened before the compositor saw the request to stop.
			b.wire.Destroy(toplevel, wlwire.ToplevelDestroy)
			return
		}
		fullscreen[toplevel] = false
		b.wire.Adopt(toplevel, handleToplevel)
	})
	if manager == 0 || b.roundTrip() != nil {
		return false
	}

	listing = false
	b.wire.Send(manager, wlwire.ToplevelManagerStop)
	found := false
	for toplevel, isFullscreen := range fullscreen {
		found = found || isFullscreen
		b.wire.Destroy(toplevel, wlwire.ToplevelDestroy)
	}
	return b.flush() == nil && found
}
