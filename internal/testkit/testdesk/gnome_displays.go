package testdesk

import (
	"slices"

	"github.com/godbus/dbus/v5"
)

const mutterDisplayConfig = "org.gnome.Mutter.DisplayConfig"

// These types are the structures of Mutter's DisplayConfig interface.
type (
	mutterProperties = map[string]dbus.Variant

	mutterMonitor struct {
		Identity   struct{ Connector, Vendor, Product, Serial string }
		Modes      []mutterMode
		Properties mutterProperties
	}
	mutterMode struct {
		ID                      string
		Width, Height           int32
		Refresh, PreferredScale float64
		Scales                  []float64
		Properties              mutterProperties
	}
	mutterPlacement struct {
		X, Y      int32
		Scale     float64
		Transform uint32
		Primary   bool
		Monitors  []mutterModeChoice
	}
	mutterModeChoice struct {
		Connector, Mode string
		Properties      mutterProperties
	}
)

func (g *GNOME) callDisplayConfig(method string, args ...any) *dbus.Call {
	return g.bus.Object(mutterDisplayConfig, "/org/gnome/Mutter/DisplayConfig").Call(mutterDisplayConfig+"."+method, 0, args...)
}

// readDisplays also reports whether new layouts are in logical pixels, as they
// are with fractional scaling.
func (g *GNOME) readDisplays() (serial uint32, monitors []mutterMonitor, logical bool) {
	g.desk.t.Helper()
	var placements [][]any
	var properties mutterProperties
	Must(g.desk.t, g.callDisplayConfig("GetCurrentState").Store(&serial, &monitors, &placements, &properties))
	_, logical = properties["supports-changing-layout-mode"]
	return serial, monitors, logical
}

// SetScale gives every monitor a scale, as the Displays page of Settings does.
// GNOME offers only the scales that leave 800 by 480 logical pixels.
func (g *GNOME) SetScale(scale float64) {
	const temporary = uint32(1)
	g.desk.t.Helper()
	serial, monitors, logical := g.readDisplays()
	var placements []mutterPlacement
	var left int32
	for i, m := range monitors {
		mode := m.Modes[slices.IndexFunc(m.Modes, func(m mutterMode) bool { _, ok := m.Properties["is-current"]; return ok })]
		placements = append(placements, mutterPlacement{
			X: left, Scale: scale, Primary: i == 0, Monitors: []mutterModeChoice{{Connector: m.Identity.Connector, Mode: mode.ID}},
		})
		if logical {
			left += int32(float64(mode.Width) / scale)
		} else {
			left += mode.Width
		}
	}
	Must(g.desk.t, g.callDisplayConfig("ApplyMonitorsConfig", serial, temporary, placements, mutterProperties{}).Err)
}

// EnableFractionalScaling turns on the mode of a Wayland session in which X11
// windows are stretched to any scale above 1.
func (g *GNOME) EnableFractionalScaling() {
	g.desk.t.Helper()
	g.Set("org.gnome.mutter", "experimental-features", "['scale-monitor-framebuffer']")
	Eventually(g.desk.t, "fractional scaling to be on", func() bool {
		_, _, logical := g.readDisplays()
		return logical
	})
}
