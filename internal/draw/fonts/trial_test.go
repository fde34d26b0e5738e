package fonts

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
)

// A trial runs the test program again, as it does the daemon.
func init() {
	if os.Getenv(trialVariable) != "" {
		EnableTrials()
	}
}

func holdTrials(t testing.TB) {
	holdsTrials = true
	t.Cleanup(func() { holdsTrials = false })
}

func TestFontThatWouldExhaustMemoryGivesWayToTheNext(t *testing.T) {
	h := newHome(t, "", fonttest.Regular, fonttest.Naskh)
	holdTrials(t)
	const families = "Noto Sans, Noto Nastaliq Urdu"
	h.install("urdu.ttf", h.read(fonttest.Nastaliq))
	if got := h.library(families, "").Fallback('ٹ', Style{}, NoRegion, false).path; filepath.Base(got) != "urdu.ttf" {
		t.Fatalf("before the damage, the font is %s: %s", got, &h.log)
	}
	intact, err := openFile(h.path("fonts/urdu.ttf"))
	h.must(err)
	intact.close()

	h.install("urdu.ttf", fonttest.DamagedNastaliq(t))
	l := h.library(families, "")
	// If the trial let it through, loading it would take the test's own memory.
	file, err := openFile(h.path("fonts/urdu.ttf"))
	h.must(err)
	defer file.close()
	if err := l.tryOnce(file, 0); !errors.Is(err, errFailedTrial) {
		t.Fatalf("the trial ended with %v", err)
	}
	if face := l.Fallback('ٹ', Style{}, NoRegion, false); filepath.Base(face.path) != filepath.Base(fonttest.Naskh) || use(face, "ٹھیک") < 4 {
		t.Errorf("the font is %s, or it drew too little", face.path)
	}
	h.wantLog("urdu.ttf", "it is damaged")

	// Only the memory of an earlier start's trial could let the damaged file pass as the intact one.
	file.version = intact.version
	if err := h.library(families, "").tryOnce(file, 0); err != nil {
		t.Errorf("a font that had passed was tried again: %v", err)
	}
}
