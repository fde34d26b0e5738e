package e2e

import (
	"testing"

	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// The scripted compositor stands in for river 0.4, which Debian 12 lacks.
func TestAToastWaitsForRiversWindowManager(t *testing.T) {
	s := newSession(t)
	river := testcompositor.Start(t, s.desk, testcompositor.Options{Versions: map[wlwire.Interface]uint32{wlwire.RiverWindowManager: 4}})
	river.RefuseSurfaces(true)
	s.startDaemon("")
	id := s.pin("app", "Sent at login", nil)
	const cause = "closes every new layer surface"
	s.daemon.AwaitOutput(cause)
	mentions(t, s.desk.Try("toastctl", "doctor").Stdout, cause, "does not say which window is fullscreen")
	s.awaitStatus("visible", uint32(0))

	river.RefuseSurfaces(false)
	s.expectEvents(event{id, shown})
	s.eventually("the toast to be on screen", func() bool { return len(river.Surfaces()) == 1 })
}
