package codec

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	websafe "image/color/palette"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// scene has smooth colours, fine detail and sides that are not a multiple of 8.
func scene(withAlpha bool) *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, 101, 75))
	for y := range 75 {
		for x := range 101 {
			ripple := 30 * math.Sin(float64(x*y)/90)
			c := color.NRGBA{byte(30 + ripple + float64(x)), byte(30 + ripple + float64(2*y)), byte(220 + ripple - float64(x+y)), 0xff}
			if withAlpha {
				c.A = clampByte(20 * (x - 10))
			}
			picture.SetNRGBA(x, y, c)
		}
	}
	return picture
}

// decodeFor reads a file upright, for a caller that needs a share of its size.
func decodeFor(data []byte, divisor int) (pixels *image.RGBA, damage, err error) {
	parsed, err := Parse(data)
	if err != nil {
		return nil, nil, err
	}
	if !parsed.Size.In(image.Rect(1, 1, 500, 500)) {
		return nil, nil, ErrTooLarge
	}
	rows, err := parsed.Open(parsed.Size.Div(divisor))
	if err != nil {
		return nil, nil, err
	}
	pixels = image.NewRGBA(image.Rectangle{Max: rows.Size})
	for row := range slices.Chunk(pixels.Pix, pixels.Stride) {
		rows.Read(row)
	}
	damage, err = rows.Finish()
	return parsed.Orientation.Apply(pixels), damage, err
}

func mustDecode(t *testing.T, data []byte) *image.RGBA {
	t.Helper()
	pixels, damage, err := decodeFor(data, 1)
	testdesk.Must(t, errors.Join(damage, err))
	return pixels
}

// distance is the mean difference of two pictures' bytes.
func distance(got *image.RGBA, reference image.Image) float64 {
	want := testdesk.Crop(reference, reference.Bounds())
	if got.Rect.Size() != want.Rect.Size() {
		return math.Inf(1)
	}
	total := 0
	for i, value := range want.Pix {
		total += int(max(value, got.Pix[i]) - min(value, got.Pix[i]))
	}
	return float64(total) / float64(len(want.Pix))
}

// goSamples are written by Go's encoders.
func goSamples(t testing.TB) map[string][]byte {
	paletted := image.NewPaletted(scene(false).Rect, websafe.WebSafe)
	draw.Draw(paletted, paletted.Rect, scene(false), image.Point{}, draw.Src)
	var files [6]bytes.Buffer
	testdesk.Must(t, errors.Join(
		png.Encode(&files[0], scene(true)), png.Encode(&files[1], paletted), jpeg.Encode(&files[2], scene(false), nil),
		gif.Encode(&files[3], paletted, nil), bmp.Encode(&files[4], scene(false)), tiff.Encode(&files[5], scene(true), nil)))
	samples := map[string][]byte{}
	for i, name := range []string{"PNG", "PNG with a palette", "JPEG", "GIF", "BMP", "TIFF"} {
		samples[name] = files[i].Bytes()
	}
	return samples
}

// tinySamples are two pixels, red and then white.
var tinySamples = map[string]string{
	"PNM": "P3 # A comment\n2 1 15\n15 0 0 15 15 15",
	"XPM": `/* XPM */ static char *x[] = { /* "size" */ "2 1 2 2", "a. s edge m black c #F00", "b. c gray100", "a.b."};`,
	"ICO": "\x00\x00\x01\x00\x01\x00\x02\x01\x00\x00\x01\x00\x18\x00\x00\x00\x00\x00\x16\x00\x00\x00" +
		"\x0c\x00\x00\x00\x02\x00\x02\x00\x01\x00\x18\x00" + "\x00\x00\xff\xff\xff\xff\x00\x00" + "\x00\x00\x00\x00",
}

func TestAgreesWithGosDecoders(t *testing.T) {
	for name, data := range goSamples(t) {
		want, _, err := image.Decode(bytes.NewReader(data))
		testdesk.Must(t, err)
		if off := distance(mustDecode(t, data), want); off > 0.3 {
			t.Errorf("%s is off by %.2f", name, off)
		}
	}
}

func TestTinyFiles(t *testing.T) {
	for name, data := range tinySamples {
		if got := string(mustDecode(t, []byte(data)).Pix); got != "\xff\x00\x00\xff\xff\xff\xff\xff" {
			t.Errorf("%s: got %x", name, got)
		}
	}
}

func TestHalfAPictureIsAnError(t *testing.T) {
	for name, data := range goSamples(t) {
		keep := len(data) / 3
		if name == "JPEG" {
			keep = bytes.Index(data, []byte("\xff\xda")) + 14 // A JPEG shows if it has any pixels at all.
		}
		if _, _, err := decodeFor(data[:keep], 1); err == nil {
			t.Errorf("%s: %d bytes of %d made a picture", name, keep, len(data))
		}
	}
}

func TestAJPEGWithEndlessScansIsRefused(t *testing.T) {
	photo := goSamples(t)["JPEG"]
	scan, end := bytes.Index(photo, []byte("\xff\xda")), len(photo)-2
	_, _, err := decodeFor(slices.Concat(photo[:scan], bytes.Repeat(photo[scan:end], 100), photo[end:]), 1)
	if err == nil || !strings.Contains(err.Error(), "64 scans") {
		t.Errorf("got %v", err)
	}
}

func TestATIFFThatCouldTakeTooMuchMemoryIsRefused(t *testing.T) {
	var file bytes.Buffer
	testdesk.Must(t, tiff.Encode(&file, image.NewGray(image.Rect(0, 0, 0x0101, 0x0101)), nil))
	// The width, the height and the rows of its one strip become 5000.
	huge := bytes.ReplaceAll(file.Bytes(), []byte("\x01\x00\x00\x00\x01\x01"), []byte("\x01\x00\x00\x00\x88\x13"))
	if _, err := Parse(huge); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range goSamples(f) {
		f.Add(data[:min(len(data), 1500)], uint8(0))
	}
	for _, data := range tinySamples {
		f.Add([]byte(data), uint8(0))
	}
	f.Fuzz(func(t *testing.T, data []byte, divisor uint8) {
		pixels, _, err := decodeFor(data, 1+int(divisor%8))
		if err != nil {
			return
		}
		for pixel := range slices.Chunk(pixels.Pix, 4) {
			if max(pixel[0], pixel[1], pixel[2]) > pixel[3] && !bytes.HasPrefix(data, []byte("II")) && !bytes.HasPrefix(data, []byte("MM")) {
				t.Fatalf("%x is not premultiplied", pixel)
			}
		}
	})
}
