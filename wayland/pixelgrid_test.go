package wayland

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// paintedSize is how many device pixels wlroots gives to a part of an output.
func paintedSize(bounds image.Rectangle, scale float32) image.Point {
	round := func(logical int) int { return int(math.Round(float64(float32(logical) * scale))) }
	return image.Pt(round(bounds.Max.X)-round(bounds.Min.X), round(bounds.Max.Y)-round(bounds.Min.Y))
}

func TestWlrootsNeverResamplesFittedBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const maxShadow = 24
	randomPanel := func() int { return random.IntN(2) * (maxShadow + random.IntN(60)) }
	resampledBefore := 0
	for numerator := wlwire.ScaleDenominator / 2; numerator <= 4*wlwire.ScaleDenominator; numerator++ {
		scale := float64(numerator) / wlwire.ScaleDenominator
		for range 300 {
			// A shadow may overhang the output, where coordinates are negative.
			corner := image.Pt(random.IntN(3000)-maxShadow, random.IntN(100)-maxShadow)
			asked := image.Rect(0, 0, 1+random.IntN(900), 1+random.IntN(300)).Add(corner)
			panels := image.Pt(randomPanel(), randomPanel())
			if paintedSize(asked, float32(scale)) != display.DeviceSize(asked.Size(), scale) {
				resampledBefore++
			}
			fitted := fitToPixelGrid(asked, scale, panels)
			for _, origin := range []image.Point{{}, panels} {
				if got, want := paintedSize(fitted.Add(origin), float32(scale)), display.DeviceSize(fitted.Size(), scale); got != want {
					t.Fatalf("at scale %g and origin %v, %v became %v, whose %v pixels are painted as %v", scale, origin, asked, fitted, want, got)
				}
			}
			shift, growth := fitted.Min.Sub(asked.Min), fitted.Size().Sub(asked.Size())
			isWhole := numerator%wlwire.ScaleDenominator == 0
			if !shift.In(image.Rect(0, 0, 3, 3)) || !growth.In(image.Rect(0, 0, 120, 120)) || isWhole && fitted != asked {
				t.Fatalf("at scale %g, %v became %v", scale, asked, fitted)
			}
		}
	}
	if resampledBefore == 0 {
		t.Error("no bounds needed fitting, so the test proves nothing")
	}
}

func TestFramesArePaddedToThePixelGrid(t *testing.T) {
	output := testcompositor.Output{Name: "eDP-1", Area: image.Pt(1536, 830), Panels: image.Pt(0, 34), Scale: 1.25}
	c, b := startScripted(t, testcompositor.Options{Outputs: []testcompositor.Output{output}})
	w := open(t, b, display.Focused)
	// The frames shrink, so that padding lands on memory that has been drawn on.
	for step := range 8 {
		next := frame(w, image.Rect(10+step, 20+step, 220-2*step, 110-2*step), red)
		testdesk.Must(t, w.Present(next))
		got := onlySurface(t, c, b)
		wantShown(t, got, next)
		if painted := paintedSize(got.Bounds.Add(output.Panels), 1.25); painted != got.Pixels.Rect.Size() {
			t.Errorf("%v pixels at %v are painted as %v", got.Pixels.Rect.Size(), got.Bounds, painted)
		}
	}
}
