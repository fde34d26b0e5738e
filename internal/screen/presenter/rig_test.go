package presenter

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/render"
)

// rig is a presenter with a display and a reporter that keep a log.
type rig struct {
	*Presenter
	t       *testing.T
	start   time.Time
	look    scene.Look
	changes chan struct{}

	// mu guards the rest. The test holds it, except while it waits.
	mu sync.Mutex
	// presentErr is what Present returns.
	presentErr error
	// refuseNextFrame makes Present fail once.
	refuseNextFrame bool
	// goneAtLook is the call of Screen at which that window loses its output.
	goneAtLook int
	// disk, unless it is nil, holds up the search for an icon until it is closed.
	disk chan struct{}

	log       []string
	reports   map[string]int
	opacities []uint8
	bounds    image.Rectangle
	looks     int
	// windows has each window that has been opened, in order.
	windows []*fakeWindow
	refresh time.Duration
	scale   float64
}

func onFakeClock(t *testing.T, animation time.Duration, test func(*rig)) {
	home := t.TempDir()
	icon := filepath.Join(home, "pixmaps", "on-a-slow-disk.png")
	testdesk.Must(t, os.Mkdir(filepath.Dir(icon), 0o700))
	testdesk.Must(t, os.WriteFile(icon, testdesk.EncodePNG(testdesk.Solid(image.Pt(24, 24), color.RGBA{0xff, 0, 0, 0xff})), 0o600))
	synctest.Test(t, func(t *testing.T) {
		r := &rig{t: t, start: time.Now(), look: scene.Look{Config: config.Default()}, changes: make(chan struct{}, 1), reports: map[string]int{}}
		r.look.Config.Animation = animation
		r.look.Config.Metrics.Shadow = false // So that a frame's bounds are the body's.
		r.Presenter = New(Options{
			Backend: fakeDisplay{r}, Renderer: render.New(render.Options{FontFiles: []string{}}), Log: slog.New(slog.DiscardHandler),
			Loader: images.NewLoader(func(string) string {
				if r.disk != nil {
					<-r.disk
				}
				return home
			}),
		})
		r.Show(scene.Scene{Look: r.look})
		ctx, stop := context.WithCancel(t.Context())
		var running sync.WaitGroup
		running.Go(func() { r.Run(ctx, r) })
		defer running.Wait()
		defer stop()
		r.mu.Lock()
		defer r.mu.Unlock()
		r.wait(0)
		test(r)
	})
}

// wait lets some time pass, and the presenter do all that it can.
func (r *rig) wait(span time.Duration) {
	r.mu.Unlock()
	defer r.mu.Lock()
	time.Sleep(span)
	synctest.Wait()
}

func text(words string) *model.Content { return &model.Content{Text: words} }

// show puts up toasts with the ids 1, 2 and so on. A nil leaves its id out.
func (r *rig) show(contents ...*model.Content) {
	next := scene.Scene{Look: r.look}
	for i, content := range contents {
		if content != nil {
			next.Toasts = append(next.Toasts, scene.Toast{ID: model.ID(i + 1), Offer: uint64(i + 1), Content: content})
		}
	}
	r.Show(next)
	r.wait(0)
}

// change alters the display, and says so.
func (r *rig) change(alter func()) {
	alter()
	r.changes <- struct{}{}
	r.wait(0)
}

// expect lets everything settle, and compares what has happened.
func (r *rig) expect(want ...string) {
	r.t.Helper()
	r.wait(time.Hour)
	if !slices.Equal(r.log, want) {
		r.t.Errorf("got %q, want %q", r.log, want)
	}
}

func (r *rig) note(what string) { r.log = append(r.log, fmt.Sprint(time.Since(r.start), " ", what)) }

func (r *rig) report(what string, id model.ID) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.reports[what]++
	r.note(fmt.Sprint(what, " ", id))
}

func (r *rig) Drawn(t scene.Toast)                          { r.report("drawn", t.ID) }
func (r *rig) Crowded(t scene.Toast)                        { r.report("crowded", t.ID) }
func (r *rig) Abandoned(t scene.Toast, reason model.Reason) { r.report(string(reason), t.ID) }

type fakeDisplay struct{ rig *rig }

func (d fakeDisplay) Open(string) (display.Window, error) {
	d.rig.mu.Lock()
	defer d.rig.mu.Unlock()
	window := &fakeWindow{rig: d.rig}
	d.rig.windows = append(d.rig.windows, window)
	return window, nil
}

func (d fakeDisplay) Changes() <-chan struct{}                            { return d.rig.changes }
func (fakeDisplay) WatchAttention(time.Duration, func(display.Attention)) {}
func (fakeDisplay) Limitations() []display.Limitation                     { return nil }
func (fakeDisplay) Outputs() []string                                     { return []string{"ONLY"} }
func (fakeDisplay) Fullscreen() bool                                      { return false }
func (fakeDisplay) Done() <-chan struct{}                                 { return nil }
func (fakeDisplay) Err() error                                            { return nil }
func (fakeDisplay) Close() error                                          { return nil }

type fakeWindow struct {
	rig  *rig
	gone bool
	// path has the bounds of each frame, and pictures a checksum of its pixels.
	path     []image.Rectangle
	pictures []uint32
}

func (w *fakeWindow) bounds() image.Rectangle { return w.path[len(w.path)-1] }

func (w *fakeWindow) Screen() (display.Screen, bool) {
	w.rig.mu.Lock()
	defer w.rig.mu.Unlock()
	w.rig.looks++
	w.gone = w.gone || w.rig.looks == w.rig.goneAtLook
	if w.gone {
		return display.Screen{}, false
	}
	return display.Screen{Output: "ONLY", Area: image.Pt(800, 600), Scale: max(1, w.rig.scale), Refresh: w.rig.refresh, Translucent: true}, true
}

func (w *fakeWindow) Present(frame display.Frame) error {
	w.rig.mu.Lock()
	defer w.rig.mu.Unlock()
	if w.rig.refuseNextFrame {
		w.rig.refuseNextFrame = false
		return errors.New("refused")
	}
	if r := w.rig; r.presentErr == nil {
		r.note("frame")
		r.opacities = append(r.opacities, frame.Opacity)
		r.bounds = frame.Bounds
		w.path = append(w.path, frame.Bounds)
		w.pictures = append(w.pictures, crc32.ChecksumIEEE(frame.Pixels.Pix))
	}
	return w.rig.presentErr
}

func (*fakeWindow) Ready() bool { return true }

func (w *fakeWindow) Close() {
	w.rig.mu.Lock()
	defer w.rig.mu.Unlock()
	w.rig.note("close")
}
