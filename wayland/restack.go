package wayland

import "github.com/toastd/toastd/internal/wire/wlwire"

// This file works around two faults in sway by taking toasts off the overlay
// layer and putting them back. Both steps go in one write, which the compositor
// handles before it next paints, so nothing flickers.

// destroyLayers destroys surfaces of a window without disturbing the keyboard.
//
// When a layer surface is destroyed, sway 1.10 to 1.12 gives the keyboard to any
// overlay that the same client shows on another output, even one that refuses
// the keyboard. So there must be no such overlay at that moment. See
// find_mapped_layer_by_client in
// https://github.com/swaywm/sway/blob/1.10/sway/desktop/layer_shell.c.
func (w *window) destroyLayers(layers ...*layer) {
	var elsewhere []*layer
	for _, other := range w.windows {
		sameOutput := other == w || other.output == w.output && w.output != nil
		if w.quirks.destroyingPassesFocus && other.shown && !other.toast.closed && !sameOutput {
			elsewhere = append(elsewhere, other.toast)
		}
	}
	for _, toast := range elsewhere {
		toast.moveToLayer(wlwire.LayerTop)
	}
	for _, l := range layers {
		l.destroy()
	}
	for _, toast := range elsewhere {
		toast.moveToLayer(wlwire.LayerOverlay)
	}
}

// arrangements tells apart the times that the compositor arranges its layers
// because of toastd from the times that another program causes. sway 1.7
// configures every layer surface each time, so a sync is sent on each side of
// toastd's own requests, and a configure outside such a pair is foreign.
type arrangements struct {
	// ownQueued is set from the first sync of a pair until the second is queued.
	ownQueued bool
	// answeringOwn is set between the answers to a pair.
	answeringOwn bool
	// foreign is set from a foreign configure until it has been acted on.
	foreign bool
}

// beginOwnArrangement must come before any request that rearranges the layers.
func (b *backend) beginOwnArrangement() {
	if b.quirks.oldLayersCoverLocker && !b.arrangements.ownQueued {
		b.arrangements.ownQueued = true
		b.wire.Sync(func() { b.arrangements.answeringOwn = true })
	}
}

func (b *backend) endOwnArrangement() {
	if b.arrangements.ownQueued {
		b.arrangements.ownQueued = false
		b.wire.Sync(func() { b.arrangements.answeringOwn = false })
	}
}

func (b *backend) noteConfigure() {
	if b.quirks.oldLayersCoverLocker && !b.arrangements.answeringOwn {
		b.arrangements.foreign = true
	}
}

// stayBelowNewLayers keeps toasts from showing above a screen locker.
//
// On sway up to 1.7 a locker is an overlay like any other, and a new overlay
// goes below the old ones. So does one that rejoins the layer, which toasts do
// whenever another program may have added an overlay.
func (b *backend) stayBelowNewLayers() {
	if !b.arrangements.foreign {
		return
	}
	b.arrangements.foreign = false
	for _, w := range b.windows {
		if !w.toast.closed {
			w.toast.moveToLayer(wlwire.LayerTop)
			w.toast.moveToLayer(wlwire.LayerOverlay)
		}
	}
}
