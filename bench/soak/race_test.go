//go:build race

package soak

import (
	"path/filepath"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestChurnHasNoDataRace(t *testing.T) {
	dir := t.TempDir()
	testdesk.Must(t, testdaemon.Build(dir, true))
	onBothBackEnds(t, func(_ *testing.T, r *rig) {
		r.program = filepath.Join(dir, "toastd")
		r.start(churnConfig)
		r.runWave(0, sized(2000, 10_000))
	})
}
