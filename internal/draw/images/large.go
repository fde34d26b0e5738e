package images

import (
	"image"
	"math"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/toastd/toastd/internal/draw/images/codec"
)

const (
	// largePixels is the size from which images are drawn one at a time.
	largePixels = 1 << 20
	// thumbnailPixels is enough for the largest cover that a built-in layout shows.
	thumbnailPixels = 1 << 19
)

func area(size image.Point) int { return size.X * size.Y }

// isLarge reports whether drawing the source in a box has to wait for other large images.
func (s *Source) isLarge(box image.Point) bool {
	return area(box) >= largePixels || !s.IsVector() && area(s.Size()) >= largePixels
}

// largeImages bounds the memory of decoding, by giving large images turns.
type largeImages struct {
	turn sync.Mutex
	// thumbnail is a small copy of the latest. Checking a photograph, and drawing
	// it for each monitor, then decode it only once.
	thumbnail atomic.Pointer[thumbnail]
}

type thumbnail struct {
	source Key
	icon   Icon
	err    error
}

func (l *largeImages) waitForTurn() { l.turn.Lock() }

// endTurn collects one image's garbage before the next can add to it.
func (l *largeImages) endTurn() {
	go func() {
		runtime.GC()
		l.turn.Unlock()
	}()
}

// draw must be called during the caller's turn.
func (l *largeImages) draw(src *Source, f frame) (Icon, error) {
	size := scaleSize(src.Size(), min(1, math.Sqrt(thumbnailPixels/float64(area(src.Size())))))
	if f.whole.X > size.X || f.whole.Y > size.Y {
		return drawBitmap(src, f)
	}
	small := l.thumbnail.Load()
	if small == nil || small.source != src.Key() {
		small = &thumbnail{source: src.Key()}
		small.icon, small.err = drawBitmap(src, frame{size, size})
		l.thumbnail.Store(small)
	}
	if small.err != nil {
		return Icon{}, small.err
	}
	return Icon{Pixels: scale(codec.RowsOf(small.icon.Pixels), f), Damage: small.icon.Damage}, nil
}
