package wayland

import (
	"slices"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// Fullscreen lists the windows and unsubscribes at once, as a subscriber is
// woken by every change of title.
func (b *backend) Fullscreen() bool {
	const fullscreenStateSince = 2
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
	manager := b.bindSingleton(wlwire.ToplevelManager, fullscreenStateSince, func(event *wlwire.Message) {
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
