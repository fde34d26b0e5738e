package desktops

import (
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestKWinWayland(t *testing.T) {
	const scale = 1.5
	desk := testdesk.New(t)
	desk.StartBus()
	plasma := desk.StartPlasma(testdesk.PlasmaOptions{Scale: scale, Outputs: 2})
	plasma.StartShell()
	d := &desktop{desk: desk, screen: plasma.Screen, backend: "wayland", scale: scale, lock: plasma.Lock}
	for i, bounds := range plasma.Outputs {
		d.monitors = append(d.monitors, monitor{bounds: bounds, workArea: plasma.WorkArea(i)})
	}
	d.runSuite(t)
}
