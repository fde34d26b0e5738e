package attention

import (
	"strings"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/screen/display"
)

func screenSavers(reports *reports) (services []buswatch.Service) {
	for _, desktop := range []string{"freedesktop", "gnome", "mate", "cinnamon", "xfce"} {
		services = append(services, screenSaver("org."+desktop+".ScreenSaver", reports))
	}
	return services
}

// screenSaver follows a service that uses its bus name for its interface and,
// with slashes, for its path.
func screenSaver(name string, reports *reports) buswatch.Service {
	path := dbus.ObjectPath("/" + strings.ReplaceAll(name, ".", "/"))
	return buswatch.Service{
		Name:    name,
		Signals: []buswatch.Signal{{Interface: name, Member: "ActiveChanged"}},
		OnOwner: func(saver buswatch.Owner) {
			// Many services hold the name only to offer Inhibit, and refuse this call.
			var active bool
			answers := saver.Exists() && saver.Call(callTimeout, path, name+".GetActive").Store(&active) == nil
			reports.setProvider(name, display.FeatureLock, answers)
			reports.set(name, display.Attention{Locked: active})
		},
		OnSignal: func(_ buswatch.Owner, signal *dbus.Signal) {
			reports.setProvider(name, display.FeatureLock, true)
			reports.set(name, display.Attention{Locked: buswatch.Arg[bool](signal.Body, 0)})
		},
	}
}
