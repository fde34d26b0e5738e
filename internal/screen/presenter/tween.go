package presenter

import "time"

// A tween is a number on its way from one value to another. It moves quickly at
// first and then settles, so that a change can be seen early. The zero tween
// rests at 0.
type tween struct {
	from, to   float64
	start, end time.Time
}

func restingAt(value float64) tween { return tween{from: value, to: value} }

// moveTo heads for a value from wherever the tween is. It starts one frame in,
// so that the first frame already shows a change.
func (t *tween) moveTo(now time.Time, to float64, span time.Duration) {
	start := now.Add(-defaultRefresh)
	*t = tween{from: t.at(now), to: to, start: start, end: start.Add(span)}
}

func (t *tween) isMoving(now time.Time) bool { return now.Before(t.end) && t.from != t.to }

func (t *tween) at(now time.Time) float64 {
	if !t.isMoving(now) {
		return t.to
	}
	timeLeft := float64(t.end.Sub(now)) / float64(t.end.Sub(t.start))
	return t.to + (t.from-t.to)*timeLeft*timeLeft
}
