package presenter

import (
	"runtime/debug"
	"slices"
	"time"

	"github.com/toastd/toastd/render"
)

const (
	// trimAfter is how long after the last toast scratch memory goes back to the system.
	trimAfter = 250 * time.Millisecond
	// quietAfter is when fallback fonts and icons go too.
	quietAfter = time.Minute
	// keptPixels is how many bytes of picture stay, to spare the next toast its page faults.
	keptPixels = 256 << 10
)

// releaseMemory gives back what an idle daemon does not need, in two steps. It
// returns the time until the next, or 0 if none is left.
func (p *Presenter) releaseMemory() time.Duration {
	if len(p.toasts) > 0 || p.lastBusy.IsZero() {
		return 0
	}
	idle := p.now.Sub(p.lastBusy)
	if idle < trimAfter {
		return trimAfter - idle
	}
	r := p.renderers.idle()
	if r == nil {
		return 0 // The end of that drawing brings another pass.
	}
	if !p.trimmed {
		p.trimmed = true
		p.spares = slices.DeleteFunc(p.spares, func(spare *render.Picture) bool { return cap(spare.Pixels.Pix) > keptPixels })
		r.Trim()
		debug.FreeOSMemory()
	}
	if r.HoldsFallbacks() || p.artwork.used {
		if idle < quietAfter {
			return quietAfter - idle
		}
		r.ReleaseFallbacks()
		p.artwork.release()
		debug.FreeOSMemory()
	}
	p.lastBusy = time.Time{}
	return 0
}
