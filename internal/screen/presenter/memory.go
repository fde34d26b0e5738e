package presenter

import (
	"runtime/debug"
	"time"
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
	if !p.trimmed {
		p.trimmed = true
		if p.spare != nil && p.spare.Pixels != nil && cap(p.spare.Pixels.Pix) > keptPixels {
			p.spare = nil
		}
		p.Renderer.Trim()
		debug.FreeOSMemory()
	}
	if p.Renderer.HoldsFallbacks() || p.artwork.used {
		if idle < quietAfter {
			return quietAfter - idle
		}
		p.Renderer.ReleaseFallbacks()
		p.artwork.release()
		debug.FreeOSMemory()
	}
	p.lastBusy = time.Time{}
	return 0
}
