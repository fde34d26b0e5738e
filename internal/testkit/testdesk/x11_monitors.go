package testdesk

import (
	"image"

	"github.com/BurntSushi/xgb/randr"
	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// X11Monitor is a part of the screen that RandR lists as a monitor.
type X11Monitor struct {
	Name    string
	Bounds  image.Rectangle
	Primary bool
}

// SetMonitors replaces the monitors. With none, the server goes back to a
// single one called "screen".
//
// Some servers refuse to redefine a monitor, so each is deleted and made again,
// under a grab that keeps other clients from seeing it gone. xrandr takes none.
func (x *X11) SetMonitors(monitors ...X11Monitor) {
	const opSetMonitor, opDeleteMonitor = 43, 44
	x.t.Helper()
	x.requireExtension("RANDR")
	resources, err := xconn.Reply(x.conn, randr.GetScreenResourcesCurrent(x.conn.X, x.root))
	Must(x.t, err)
	xproto.GrabServer(x.conn.X)
	defer x.conn.Sync()
	defer xproto.UngrabServer(x.conn.X)
	for _, name := range x.monitors {
		x.randrRequest(opDeleteMonitor, uint32(name))
	}
	x.monitors = nil
	halves := func(low, high int) uint32 { return uint32(uint16(low)) | uint32(high)<<16 }
	for i, m := range monitors {
		name, primary := x.atom(m.Name), 0
		if m.Primary {
			primary = 1
		}
		var outputs []uint32
		// Taking the output hides its automatic monitor.
		if i == 0 {
			outputs = []uint32{uint32(resources.Outputs[0])}
		}
		const widthMM, heightMM = 300, 200
		x.randrRequest(opSetMonitor, append([]uint32{
			uint32(name), halves(primary, len(outputs)),
			halves(m.Bounds.Min.X, m.Bounds.Min.Y), halves(m.Bounds.Dx(), m.Bounds.Dy()), widthMM, heightMM,
		}, outputs...)...)
		x.monitors = append(x.monitors, name)
	}
}

// randrRequest makes a request of RandR 1.5, which xgb predates, about the root window.
func (x *X11) randrRequest(opcode byte, words ...uint32) {
	x.t.Helper()
	Must(x.t, x.conn.SendChecked("RANDR", opcode, append([]uint32{uint32(x.root)}, words...)...))
}
