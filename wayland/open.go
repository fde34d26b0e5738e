package wayland

import (
	"image"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// Open takes one round trip, to learn the work area. On an output that has had a
// toast it guesses the same area and does not wait, so the caller draws while
// the compositor answers. It takes another round trip when the compositor
// chooses among several outputs and does not say which until something is shown
// there, and another on Plasma 5, to measure the panels.
func (b *backend) Open(name string) (display.Window, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if err := b.Err(); err != nil {
		return nil, err
	}
	target := b.findOutput(func(o *output) bool { return o.usable && (name == display.Focused || o.name == name) })
	if target == nil {
		return nil, display.ErrNoOutput
	}
	w := &window{backend: b, assumed: target, bufferScale: 1}
	if name != display.Focused || len(b.outputs) == 1 {
		w.output = target
	}
	w.createSurfaces()
	b.windows = append(b.windows, w)
	if err := w.learnScreen(); err != nil {
		w.destroy()
		return nil, err
	}
	w.opened = true
	return w, nil
}

// createSurfaces queues both surfaces for one write, so that the compositor
// chooses the same output for both.
func (w *window) createSurfaces() {
	w.createProbe()
	w.toast = w.newLayer(w.output, w.toastChanged)
	if w.fractionalScales != 0 {
		w.followFractionalScale()
	}
	w.toast.place(image.Rectangle{Max: onePixel})
	w.toast.commit()
	w.wire.Sync(func() { w.answered = true })
}

func (w *window) createProbe() {
	w.probe = w.newLayer(w.output, w.probeChanged)
	w.probe.stretch(w.probeMargin())
	w.probe.commit()
}

func (w *window) followFractionalScale() {
	w.viewport = w.wire.New(nil)
	w.wire.Send(w.viewporter, wlwire.ViewporterGet).ID(w.viewport, w.toast.surface)
	w.fractionalScale = w.wire.New(func(event *wlwire.Message) {
		w.preferredScale = float64(event.Uint()) / wlwire.ScaleDenominator
		w.reportChange()
	})
	w.wire.Send(w.fractionalScales, wlwire.FractionalScaleManagerGet).ID(w.fractionalScale, w.toast.surface)
}

// learnScreen finds out, or guesses, the window's output and its work area.
func (w *window) learnScreen() error {
	if err := w.flush(); err != nil {
		return err
	}
	if w.output != nil && w.output.lastWorkArea != (workArea{}) {
		w.workArea = w.output.lastWorkArea
		// Only a window that worked puts it back, so a guess never fails twice.
		w.output.lastWorkArea = workArea{}
		w.guessing = true
		w.told = w.screen()
		return nil
	}
	if err := w.awaitWorkArea(); err != nil {
		return err
	}
	if w.output == nil && !w.isGone() {
		if err := w.discoverOutput(); err != nil {
			return err
		}
	}
	switch {
	case w.Err() != nil:
		return w.Err()
	case w.likelyOutput().removed:
		return display.ErrNoOutput
	case w.isGone():
		w.retryLater()
		return refusedError{}
	}
	w.retry = retry{}
	return nil
}

func (w *window) awaitWorkArea() error {
	// The configure events may come after the answer: KWin 5 arranges layers from a timer.
	err := w.await(func() bool { return w.answered && (w.isGone() || w.probe.configured && w.toast.configured) })
	if err != nil || w.isGone() || w.xdgShell == 0 {
		return err
	}
	return w.measurePanels()
}

// checkGuess keeps a first frame that was drawn for the wrong work area or scale
// off the screen. The event that corrected the guess has fired Changes.
func (w *window) checkGuess() error {
	if err := w.awaitWorkArea(); err != nil {
		return err
	}
	if !w.isGone() && w.screen() != w.told {
		return display.ErrBusy
	}
	w.guessing = false
	return nil
}

// discoverOutput makes the probe show one clear pixel, to see which output it
// enters, and then replaces it. The toast's own surface will not do: a
// compositor that animates layers would fly it in from that pixel's corner.
func (w *window) discoverOutput() error {
	buf, err := w.buffers.take(w, onePixel)
	if err != nil {
		return err
	}
	clear(buf.memory[:bytesPerPixel])
	w.probe.place(image.Rectangle{Max: onePixel})
	w.probe.attach(buf)
	w.probe.commit()
	if err := w.roundTrip(); err != nil || w.isGone() {
		return err
	}
	// These requests go out with the first frame.
	w.destroyLayers(w.probe)
	w.buffers.disown(w)
	w.createProbe()
	return nil
}

func (w *window) probeChanged() {
	if w.output == nil {
		w.output = w.probe.entered
	}
	if stretched := w.probe.bounds.Empty(); stretched && w.probe.configured {
		size := w.probe.granted.Add(w.probeMargin())
		w.layerArea = image.Pt(max(1, size.X), max(1, size.Y))
	}
	w.reportChange()
}

func (w *window) toastChanged() {
	if w.output == nil {
		w.output = w.toast.entered
	}
	w.reportChange()
	if w.shown && w.toast.unacked && !w.toast.closed {
		// The pixels went ahead of the compositor's answer to their new size,
		// and some compositors count a size only once it is acknowledged.
		w.toast.commit()
	}
}
