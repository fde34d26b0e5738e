package wayland

import (
	"fmt"
	"slices"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// output is a monitor. Its size is not kept: what matters is the work area,
// which only a layer surface is told.
type output struct {
	global, version uint32
	id, xdgOutput   wlwire.ID

	name  string
	scale int
	// lastSeen is what the last window here was told, or zero.
	lastSeen geometry
	// usable is set from when the output has described itself until it is removed.
	usable  bool
	removed bool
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
		global:  global.name,
		version: min(global.version, wlwire.OutputNameSince),
		name:    fmt.Sprintf("output-%d", global.name), // for a compositor that names none
		scale:   1,
	}
	pendingScale := o.scale
	o.id = b.bind(global, o.version, func(event *wlwire.Message) {
		switch event.Opcode {
		case wlwire.OutputNameEvent:
			o.rename(event.Text())
		case wlwire.OutputScaleEvent:
			pendingScale = max(1, event.Int())
		case wlwire.OutputDoneEvent:
			o.scale, o.lastSeen = pendingScale, geometry{}
			b.changed = true
		}
	})
	if o.version < wlwire.OutputNameSince && b.xdgOutputs != 0 {
		o.xdgOutput = b.wire.New(func(event *wlwire.Message) {
			if event.Opcode == wlwire.XDGOutputNameEvent {
				o.rename(event.Text())
			}
		})
		b.wire.Send(b.xdgOutputs, wlwire.XDGOutputManagerGet).ID(o.xdgOutput, o.id)
	}
	// Which event ends the description differs between versions; this does not.
	b.wire.Sync(func() {
		o.usable = !o.removed
		b.changed = true
	})
	b.outputs = append(b.outputs, o)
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
	gone.usable, gone.removed = false, true
	b.wire.Destroy(gone.xdgOutput, wlwire.XDGOutputDestroy)
	if gone.version >= wlwire.OutputReleaseSince {
		b.wire.Send(gone.id, wlwire.OutputRelease)
	}
	b.wire.Ignore(gone.id)
	b.outputs = slices.DeleteFunc(b.outputs, func(o *output) bool { return o == gone })
	b.changed = true
}
