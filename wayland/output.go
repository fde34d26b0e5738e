package wayland

import (
	"fmt"
	"image"
	"slices"
	"time"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// output is a monitor.
type output struct {
	global, version uint32
	id, xdgOutput   wlwire.ID

	name string
	// described is the output's description, and pending the next one, which the
	// compositor sends in parts.
	described, pending description
	// size is in logical pixels and includes the panels. It is zero without xdg-output.
	size image.Point
	// lastWorkArea is the work area that the last window here had. It is zero
	// if there was none, or if the output has changed since.
	lastWorkArea workArea
	// usable is set from when the output has described itself until it is removed.
	usable  bool
	removed bool
}

// description is what wl_output says of a monitor.
type description struct {
	// pixels is the size in device pixels, before any rotation.
	pixels  image.Point
	refresh time.Duration
	// wholeScale is the scale, rounded up.
	wholeScale int
}

// exactScale works out the fractional scale from the output's two sizes.
func (o *output) exactScale() float64 {
	const leastScale = 1.0 / wlwire.ScaleDenominator
	device, logical := o.described.pixels, o.size
	if max(device.X, device.Y) <= 0 || max(logical.X, logical.Y) <= 0 {
		return float64(o.described.wholeScale)
	}
	return max(leastScale, wlwire.ScaleBetween(device, logical))
}

// Outputs keeps the compositor's order, as Wayland has no primary output.
func (b *backend) Outputs() []string {
	b.mu.Lock()
	defer b.mu.Unlock()
	var names []string
	for _, o := range b.outputs {
		if o.usable {
			names = append(names, o.name)
		}
	}
	return names
}

func (b *backend) findOutput(matches func(*output) bool) *output {
	if i := slices.IndexFunc(b.outputs, matches); i >= 0 {
		return b.outputs[i]
	}
	return nil
}

func (b *backend) addOutput(global offer) {
	o := &output{
		global:    global.name,
		version:   min(global.version, wlwire.OutputNameSince),
		name:      fmt.Sprintf("output-%d", global.name), // for a compositor that names none
		described: description{wholeScale: 1},
		pending:   description{wholeScale: 1},
	}
	o.id = b.bind(global, o.version, func(event *wlwire.Message) { b.handleOutput(o, event) })
	if b.xdgOutputs != 0 {
		o.xdgOutput = b.wire.New(func(event *wlwire.Message) { b.handleXDGOutput(o, event) })
		b.wire.Send(b.xdgOutputs, wlwire.XDGOutputManagerGet).ID(o.xdgOutput, o.id)
	}
	// Which event ends the first description differs between versions, but all
	// of it comes before the answer to a sync.
	b.wire.Sync(func() {
		o.usable = !o.removed
		b.outputChanged(o)
	})
	b.outputs = append(b.outputs, o)
}

func (b *backend) handleOutput(o *output, event *wlwire.Message) {
	switch event.Opcode {
	case wlwire.OutputNameEvent:
		o.rename(event.Text())
	case wlwire.OutputScaleEvent:
		o.pending.wholeScale = max(1, event.Int())
	case wlwire.OutputModeEvent:
		if event.Uint()&wlwire.ModeCurrent != 0 {
			o.pending.pixels = image.Pt(event.Int(), event.Int())
			o.pending.refresh = refreshInterval(event.Int())
		}
	case wlwire.OutputDoneEvent:
		o.described = o.pending
		b.outputChanged(o)
	}
}

func (b *backend) handleXDGOutput(o *output, event *wlwire.Message) {
	switch event.Opcode {
	case wlwire.XDGOutputNameEvent:
		o.rename(event.Text())
	case wlwire.XDGOutputSizeEvent:
		o.size = image.Pt(event.Int(), event.Int())
		b.outputChanged(o)
	}
}

// refreshInterval is the time between frames, or 0 for an output with no fixed rate.
func refreshInterval(millihertz int) time.Duration {
	if millihertz <= 0 {
		return 0
	}
	return 1000 * time.Second / time.Duration(millihertz)
}

func (b *backend) outputChanged(o *output) {
	o.lastWorkArea = workArea{}
	b.changed = true
	b.updateLimitations()
}

// rename refuses the empty name, which would mean display.Focused.
func (o *output) rename(name string) {
	if name != "" {
		o.name = name
	}
}

func (b *backend) removeOutput(global uint32) {
	gone := b.findOutput(func(o *output) bool { return o.global == global })
	if gone == nil {
		return
	}
	gone.usable = false
	gone.removed = true
	b.wire.Destroy(gone.xdgOutput, wlwire.XDGOutputDestroy)
	if gone.version >= wlwire.OutputReleaseSince {
		b.wire.Send(gone.id, wlwire.OutputRelease)
	}
	b.wire.Ignore(gone.id)
	b.outputs = slices.DeleteFunc(b.outputs, func(o *output) bool { return o == gone })
	b.outputChanged(gone)
}
