package wayland

import (
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

func TestOnlyKWinSeesAnotherNamespace(t *testing.T) {
	for want, offered := range map[string]versions{
		"toastd":            {wlwire.LayerShell: 5, wlwire.KDEIdle: 1},
		"on-screen-display": {wlwire.LayerShell: 3, wlwire.PlasmaShell: 8},
		"dock":              {wlwire.LayerShell: 5, wlwire.PlasmaShell: 8},
	} {
		c, b := startScripted(t, testcompositor.Options{Versions: offered})
		w := open(t, b, display.Focused)
		wantScreen(t, w, screenOn(testcompositor.DefaultOutput))
		present(t, w, somewhere, red)
		if got := onlySurface(t, c, b); got.Namespace != want || !got.Overlay {
			t.Errorf("got namespace %q and overlay %v, want an overlay named %q", got.Namespace, got.Overlay, want)
		}
	}
}

func TestToastsOnSeveralOutputsNeverGetTheKeyboard(t *testing.T) {
	for name, test := range map[string]struct {
		versions  versions
		wantGrabs bool
	}{
		"with the workaround": {nil, false},
		// This case shows that the compositor does have the fault.
		"where layers cannot be changed": {versions{wlwire.LayerShell: 1}, true},
	} {
		t.Run(name, func(t *testing.T) {
			c, b := startScripted(t, testcompositor.Options{Outputs: both, Versions: test.versions, Reveal: testcompositor.RevealOnMap})
			staying := open(t, b, laptop.Name)
			shown := frame(staying, somewhere, red)
			present(t, staying, somewhere, red)

			// Finding the focused output destroys a surface too.
			c.Focus(monitor.Name)
			for _, output := range []string{monitor.Name, display.Focused, laptop.Name} {
				leaving := open(t, b, output)
				present(t, leaving, somewhere, blue)
				leaving.Close()
				open(t, b, output).Close()
			}
			got := onlySurface(t, c, b)
			wantShown(t, got, shown)
			if grabs := c.Usage().KeyboardGrabs; (grabs > 0) != test.wantGrabs || !got.Overlay {
				t.Errorf("the keyboard was taken %d times, and overlay is %v", grabs, got.Overlay)
			}
		})
	}
}
