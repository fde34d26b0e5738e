package presenter

import (
	"math"
	"time"
)

// fade moves a card's level between 0, invisible, and 1.
type fade struct {
	from, to   float64
	start, end time.Time
}

// turn heads for a level from wherever the fade is. It starts one frame in, so
// that the first frame already shows a change.
func (f *fade) turn(now time.Time, to float64, span time.Duration) {
	start := now.Add(-fadeInterval)
	*f = fade{from: f.level(now), to: to, start: start, end: start.Add(span)}
}

func (f *fade) over(now time.Time) bool { return !now.Before(f.end) }

func (f *fade) level(now time.Time) float64 {
	if f.over(now) {
		return f.to
	}
	return f.from + (f.to-f.from)*float64(now.Sub(f.start))/float64(f.end.Sub(f.start))
}

// opacity eases the level, so that a toast is legible early and for long.
func (f *fade) opacity(now time.Time) uint8 {
	hidden := 1 - f.level(now)
	return uint8(math.Round(255 * (1 - hidden*hidden)))
}
