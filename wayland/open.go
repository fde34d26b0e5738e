package wayland

import (
	"image"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// Open takes one round trip, to learn the work area. On an output that has had a
// toast it assumes the same area and does not wait, so the caller draws while
// the compositor answers. It takes a second only when the compositor chooses
// among several outputs and does not say which until something is shown there.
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
	if name == display.Focused && len(b.outputs) > 1 {
		target = nil
	}
	w.output = target
	if err := w.open(); err != nil {
		w.destroy()
		return nil, err
	}
	w.opened = true
	return w, nil
}

func (w *window) open() error {
	// Both surfaces go in one write, so the compositor chooses one output for both.
	w.startGauge()
	w.toast = w.newLayer(w.output, w.toastChanged)
	if w.fractionalScales != 0 {
		w.followFractionalScale()
	}
	w.toast.place(image.Rectangle{Max: onePixel})
	w.toast.commit()
	w.wire.Sync(func() { w.answered = true })
	if err := w.flush(); err != nil {
		return err
	}
	if w.output != nil && w.output.lastSeen != (geometry{}) {
		// Only a window that worked puts it back, so a guess never fails twice.
		w.geometry, w.output.lastSeen = w.output.lastSeen, geometry{}
		w.guessing, w.told = true, w.screen()
		return nil
	}
	if err := w.awaitArranged(); err != nil {
		return err
	}
	if w.output == nil && !w.gone() {
		if err := w.discoverOutput(); err != nil {
			return err
		}
	}
	if w.gone() {
		return display.ErrNoOutput
	}
	return nil
}

func (w *window) awaitArranged() error {
	// Some compositors arrange their layers after they have answered, from a timer.
	return w.await(func() bool { return w.answered && (w.gone() || w.gauge.configured && w.toast.configured) })
}

// checkGuess keeps a first frame that was drawn for the wrong work area or scale
// off the screen. The event that corrected the guess has fired Changes.
func (w *window) checkGuess() error {
	if err := w.awaitArranged(); err != nil {
		return err
	}
	if !w.gone() && w.screen() != w.told {
		return display.ErrBusy
	}
	w.guessing = false
	return nil
}

// startGauge makes the surface that measures the work area.
func (w *window) startGauge() {
	w.gauge = w.newLayer(w.output, w.gaugeChanged)
	w.gauge.stretch()
	w.gauge.commit()
}

func (w *window) followFractionalScale() {
	w.viewport = w.wire.New(nil)
	w.wire.Send(w.viewporter, wlwire.ViewporterGet).ID(w.viewport, w.toast.surface)
	w.fractionalScale = w.wire.New(func(event *wlwire.Message) {
		w.preferredScale = float64(event.Uint()) / wlwire.ScaleDenominator
		w.notify()
	})
	w.wire.Send(w.fractionalScales, wlwire.FractionalScaleManagerGet).ID(w.fractionalScale, w.toast.surface)
}

// discoverOutput spends the gauge on showing one clear pixel, to see which
// output it enters. The toast's own surface will not do: a compositor that
// animates layers would fly it in from that pixel's corner.
func (w *window) discoverOutput() error {
	buf, err := w.buffers.take(w, onePixel)
	if err != nil {
		return err
	}
	clear(buf.memory[:bytesPerPixel])
	scout := w.gauge
	scout.place(image.Rectangle{Max: onePixel})
	scout.attach(buf)
	scout.commit()
	if err := w.roundTrip(); err != nil || w.gone() {
		return err
	}
	// These go out with the first frame.
	scout.destroy()
	w.buffers.disown(w)
	w.startGauge()
	return nil
}

func (w *window) gaugeChanged() {
	if w.output == nil {
		w.output = w.gauge.entered
	}
	if stretched := w.gauge.bounds.Empty(); stretched && w.gauge.configured {
		w.area = image.Pt(max(1, w.gauge.granted.X), max(1, w.gauge.granted.Y))
	}
	w.notify()
}

func (w *window) toastChanged() {
	if w.output == nil && w.toast.entered != nil {
		w.output = w.toast.entered
		w.notify()
	}
	if w.toast.closed {
		w.notify()
	} else if w.shown && w.toast.unacked {
		// The pixels went ahead of the compositor's answer to their new size,
		// and some compositors count a size only once it is acknowledged.
		w.toast.commit()
	}
}
