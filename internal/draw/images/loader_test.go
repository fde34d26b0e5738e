package images

import (
	"errors"
	"image"
	"image/color"
	"io/fs"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"golang.org/x/image/draw"

	"github.com/toastd/toastd/internal/draw/images/codec"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// newLoader makes a Loader for images that are not in a theme.
func newLoader() *Loader { return NewLoader(func(string) string { return "" }) }

func square(px int) Slot { return Slot{Box: image.Pt(px, px)} }

func TestImagesAreFitted(t *testing.T) {
	loader := newLoader()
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
		view, err := loader.View(source, Slot{Box: image.Pt(100, 5)})
		check(view.Pixels, err, image.Pt(10, 5))
		view, err = loader.View(source, square(80))
		if source.IsVector() {
			check(view.Pixels, err, image.Pt(80, 40))
		} else {
			check(view.Pixels, err, image.Pt(40, 20))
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
		size := image.Pt(max(side(), src.Rect.Dx()/5), max(side(), src.Rect.Dy()/5)).Add(image.Pt(1, 1))
		got := scale(codec.RowsOf(src), frame{size, size})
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
	loader := newLoader()
	refuses := func(source *Source, px int, want string) {
		t.Helper()
		if _, err := loader.Icon(source, square(px)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", source, err, want)
		}
	}
	refuses(nil, 24, "no image")
	refuses(Unusable("a.png", fs.ErrNotExist), 24, "not exist")
	cutAt := map[string]int{"PNG": 45, "JPEG": 300, "SVG": 40, "SVGZ": 60}
	for kind, data := range samples(t) {
		refuses(mustSource(t, data[:cutAt[kind]]), 24, kind[:3])
		refuses(mustSource(t, data), 0, "0 by 0")
		refuses(mustSource(t, data), 1<<20, "too large")
	}
}

// stripes is green between two red bands, each a quarter of its width.
func stripes(size image.Point) *image.RGBA {
	picture := testdesk.Solid(size, red)
	draw.Draw(picture, image.Rect(size.X/4, 0, size.X*3/4, size.Y), image.NewUniform(green), image.Point{}, draw.Src)
	return picture
}

func TestACoverKeepsTheMiddle(t *testing.T) {
	for name, data := range map[string][]byte{
		"small":  testdesk.EncodePNG(stripes(image.Pt(80, 20))),
		"large":  testdesk.EncodePNG(stripes(image.Pt(2200, 550))),
		"thin":   testdesk.EncodePNG(stripes(image.Pt(maxSide, 1))),
		"vector": []byte(`<svg viewBox="0 0 80 20"><path d="M0 0h80v20H0z" fill="red"/><path d="M20 0h40v20H20z" fill="#0f0"/></svg>`),
	} {
		box := image.Rect(0, 0, 48, 32)
		icon, err := newLoader().Icon(mustSource(t, data), Slot{Box: box.Max, Cover: true})
		testdesk.Must(t, err)
		if icon.Pixels.Rect != box || testdesk.ColorBounds(icon.Pixels, green) != box {
			t.Errorf("%s: %v has green in %v", name, icon.Pixels.Rect, testdesk.ColorBounds(icon.Pixels, green))
		}
	}
}

func TestStrongShrinkingKeepsEdgesInPlace(t *testing.T) {
	src := stripes(image.Pt(1003, 251))
	got := scale(codec.RowsOf(src), frame{image.Pt(30, 7), image.Pt(30, 7)})
	want := image.NewRGBA(got.Rect)
	draw.CatmullRom.Scale(want, want.Rect, src, src.Rect, draw.Src, nil)
	isOff := func(at image.Point, c color.RGBA) bool {
		reference := want.RGBAAt(at.X, at.Y)
		return max(c.G, reference.G)-min(c.G, reference.G) > 8
	}
	if differing := testdesk.BoundsWhere(got, isOff); !differing.Empty() {
		t.Errorf("it differs from the reference filter in %v", differing)
	}
}

func TestALargeImageIsDecodedOnceForEverySlot(t *testing.T) {
	loader, source := newLoader(), mustSource(t, testdesk.EncodePNG(stripes(image.Pt(2200, 550))))
	open, opened := source.bitmap.Open, 0
	source.bitmap.Open = func(needed image.Point) (*codec.Rows, error) {
		opened++
		return open(needed)
	}
	var group sync.WaitGroup
	for _, px := range []int{24, 64, 128} {
		group.Go(func() {
			if _, err := loader.Icon(source, square(px)); err != nil {
				t.Error(err)
			}
		})
	}
	testdesk.Must(t, loader.Check(source, "another theme"))
	group.Wait()
	if opened != 1 {
		t.Errorf("it was decoded %d times", opened)
	}
}

func TestCheckReportsDamageThatStillDraws(t *testing.T) {
	loader, whole := newLoader(), samples(t)["JPEG"]
	testdesk.Must(t, loader.Check(mustSource(t, whole), ""))
	cut := mustSource(t, whole[:len(whole)-6])
	_, err := loader.Icon(cut, square(24))
	testdesk.Must(t, err)
	if err := loader.Check(cut, ""); err == nil || !strings.Contains(err.Error(), "ends early") {
		t.Errorf("got %v", err)
	}
}

func FuzzFromBytes(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	loader := newLoader()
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
