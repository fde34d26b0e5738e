package x11

import (
	"image"
	"testing"
)

func TestEveryFrameInTheCycleHasItsOwnSize(t *testing.T) {
	var cycle sizeCycle
	seen := map[image.Point]bool{}
	for i := range sizeCycleSide * sizeCycleSide {
		// A picture that shrinks would cancel out padding that simply grew.
		picture := image.Pt(300-i%7, 60-i%3)
		padded := cycle.next(picture)
		if seen[padded] || !padded.Sub(picture).In(image.Rect(0, 0, sizeCycleSide, sizeCycleSide)) {
			t.Fatalf("frame %d of size %v is padded to %v (seen before: %v)", i, picture, padded, seen[padded])
		}
		seen[padded] = true
	}
}
