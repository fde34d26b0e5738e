package images

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/image/draw"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func square(px int) Slot { return Slot{Box: image.Pt(px, px)} }

func TestImagesAreFitted(t *testing.T) {
	loader := NewLoader(testdesk.New(t).Getenv)
	for kind, data := range samples(t) {
		source := mustSource(t, data)
		check := func(got *image.RGBA, err error, want image.Point) {
			t.Helper()
			testdesk.Must(t, err)
			if all := (image.Rectangle{Max: want}); got.Rect != all || testdesk.ColorBounds(got, red) != all {
				t.Errorf("%s: %v with red in %v, want %v", kind, got.Rect, testdesk.ColorBounds(got, red), want)
			}
		}
		for _, px := range []int{24, 40, 64} {
			icon, err := loader.Icon(source, square(px))
			check(icon.Pixels, err, image.Pt(px, px/2))
		}
		view, err := loader.View(source, image.Pt(100, 5))
		check(view, err, image.Pt(10, 5))
		view, err = loader.View(source, image.Pt(80, 80))
		if kind == "SVG" {
			check(view, err, image.Pt(80, 40))
		} else {
			check(view, err, image.Pt(40, 20))
		}
	}
}

func TestScaleAgreesWithTheReferenceFilter(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	side := func() int { return 1 + random.IntN(40) }
	for range 100 {
		src := image.NewNRGBA(image.Rect(0, 0, side(), side()).Add(image.Pt(3, 5)))
		for i := range src.Pix {
			src.Pix[i] = byte(random.Uint32())
		}
		got := scale(src, image.Pt(side(), side()))
		want := image.NewRGBA(got.Rect)
		draw.CatmullRom.Scale(want, want.Rect, src, src.Rect, draw.Src, nil)
		for i, value := range want.Pix {
			if max(value, got.Pix[i])-min(value, got.Pix[i]) > 2 {
				t.Fatalf("%v to %v: byte %d is %d, want %d", src.Rect, got.Rect, i, got.Pix[i], value)
			}
		}
	}
}

func TestNamedIconsComeFromTheInstalledTheme(t *testing.T) {
	loader := NewLoader(testdesk.New(t).Getenv)
	var group sync.WaitGroup
	for _, name := range []string{"audio-volume-high-symbolic", "display-brightness", "battery-level-50-unheard-of"} {
		group.Go(func() {
			defer loader.Release()
			icon, err := loader.Icon(Named(name), square(30))
			if err != nil || !icon.Symbolic || icon.Pixels.Rect.Dx() != 30 || testdesk.Foreground(icon.Pixels, color.RGBA{}).Dy() < 15 {
				t.Errorf("%s: symbolic %v, %v", name, icon.Symbolic, err)
			}
		})
	}
	group.Wait()
	if icon, err := loader.Icon(Named("folder"), square(48)); err != nil || icon.Symbolic {
		t.Errorf("folder: symbolic %v, %v", icon.Symbolic, err)
	}
	if _, err := loader.Icon(Named("unheard-of"), square(24)); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an unknown name: %v", err)
	}
}

func TestWhatCannotBeDrawnIsAnError(t *testing.T) {
	loader := NewLoader(testdesk.New(t).Getenv)
	refuses := func(source *Source, px int, want string) {
		t.Helper()
		if _, err := loader.Icon(source, square(px)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", source, err, want)
		}
	}
	refuses(nil, 24, "no image")
	for kind, data := range samples(t) {
		refuses(mustSource(t, data[:len(data)-16]), 24, kind)
		refuses(mustSource(t, data), 0, "0 by 0")
		refuses(mustSource(t, data), 1<<20, "too large")
	}
	photo := samples(t)["JPEG"]
	scan, end := bytes.Index(photo, []byte("\xff\xda")), len(photo)-2
	refuses(mustSource(t, slices.Concat(photo[:scan], bytes.Repeat(photo[scan:end], 100), photo[end:])), 24, "100 scans")
}

func FuzzFromBytes(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	loader := NewLoader(func(string) string { return "" })
	f.Fuzz(func(t *testing.T, data []byte) {
		source, err := FromBytes(data)
		if err != nil || source.Size().X*source.Size().Y > largePixels {
			return
		}
		if _, err := loader.Icon(source, square(16)); err != nil && strings.Contains(err.Error(), "the decoder failed") {
			t.Fatal(err)
		}
	})
}

func BenchmarkIcon(b *testing.B) {
	loader := NewLoader(testdesk.New(b).Getenv)
	for name, source := range map[string]*Source{
		"symbolic": Named("audio-volume-high-symbolic"), "missing": Named("no-such-icon"),
		"largest": mustSource(b, testdesk.EncodePNG(testdesk.Solid(image.Pt(4096, 4096), red))),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, _ = loader.Icon(source, square(30))
			}
		})
	}
}
