package images

import (
	"bytes"
	"compress/gzip"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/draw/images/codec"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var red, green = color.RGBA{0xff, 0, 0, 0xff}, color.RGBA{0, 0xff, 0, 0xff}

const redSVG = `<svg viewBox="0 0 40 20"><rect width="40" height="20" fill="red"/></svg>`

// samples are red images of 40 by 20 pixels.
func samples(t testing.TB) map[string][]byte {
	picture := testdesk.Solid(image.Pt(40, 20), red)
	var photo bytes.Buffer
	testdesk.Must(t, jpeg.Encode(&photo, picture, &jpeg.Options{Quality: 100}))
	return map[string][]byte{"PNG": testdesk.EncodePNG(picture), "JPEG": photo.Bytes(), "SVG": []byte(redSVG), "SVGZ": gzipped(t, redSVG+"\n")}
}

func gzipped(t testing.TB, text string) []byte {
	var packed bytes.Buffer
	stream := gzip.NewWriter(&packed)
	_, err := stream.Write([]byte(text))
	testdesk.Must(t, errors.Join(err, stream.Close()))
	return packed.Bytes()
}

func mustSource(t testing.TB, data []byte) *Source {
	t.Helper()
	source, err := FromBytes(data)
	testdesk.Must(t, err)
	return source
}

func TestSourcesDescribeThemselves(t *testing.T) {
	keys := map[Key]bool{(*Source)(nil).Key(): true, Named("a").Key(): true, Named("b").Key(): true}
	for kind, data := range samples(t) {
		s := mustSource(t, data)
		if s.Size() != image.Pt(40, 20) || s.Bytes() != len(data) && kind != "SVGZ" || s.IsVector() != (kind[:3] == "SVG") || !strings.HasPrefix(s.String(), kind[:3]) {
			t.Errorf("%s: %v, %d bytes, vector %v", kind, s, s.Bytes(), s.IsVector())
		}
		if s.Key() != mustSource(t, bytes.Clone(data)).Key() {
			t.Errorf("%s: a copy has another key", kind)
		}
		keys[s.Key()] = true
		keys[mustSource(t, append(data, ' ')).Key()] = true
	}
	if len(keys) != 10 { // What follows an SVGZ is not part of it.
		t.Errorf("10 contents have %d keys", len(keys))
	}
	for _, s := range []*Source{nil, Named("a\nb")} {
		if s.Bytes() != 0 || s.Size() != (image.Point{}) || s.IsVector() || strings.Contains(s.String(), "\n") {
			t.Errorf("%v claims to hold something", s)
		}
	}
}

func TestLimitsAreCheckedFromTheHeader(t *testing.T) {
	declaring := testdesk.PNGDeclaring
	mustSource(t, declaring(8192, 6400))
	for i, data := range [][]byte{
		declaring(8192, 6401), declaring(1<<31-1, 1<<31-1), declaring(1<<20, 1), make([]byte, MaxBytes+1),
		gzipped(t, redSVG+strings.Repeat(" ", 5<<20)),
	} {
		if _, err := FromBytes(data); !errors.Is(err, ErrTooLarge) {
			t.Errorf("case %d: %v", i, err)
		}
	}
	for _, data := range []string{"", "GIF89a", "\x89PNG\r\n", "\xff\xd8\xff"} {
		if _, err := FromBytes([]byte(data)); err == nil || errors.Is(err, ErrTooLarge) {
			t.Errorf("%q: %v", data, err)
		}
	}
}

func TestPicturesAreToldFromIcons(t *testing.T) {
	dir := t.TempDir()
	photo, logo := testdesk.EncodePNG(testdesk.Solid(image.Pt(300, 300), red)), testdesk.EncodePNG(image.NewRGBA(image.Rect(0, 0, 256, 256)))
	for _, c := range []struct {
		name string
		data []byte
		want bool
	}{
		{"cover.png", photo, true},
		{"window-with-shadow.png", testdesk.EncodePNG(image.NewRGBA(image.Rect(0, 0, 800, 600))), true},
		{"icons/app.png", photo, false},
		{"logo.png", logo, false},
		{"small.jpg", samples(t)["JPEG"], false},
		{"drawing.svg", []byte(`<svg width="500" height="500"/>`), false},
	} {
		path := filepath.Join(dir, c.name)
		testdesk.Must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, c.data, 0o600)))
		source, err := FromFile(path)
		testdesk.Must(t, err)
		if source.IsPicture() != c.want {
			t.Errorf("%s: IsPicture is not %v", c.name, c.want)
		}
	}
	if Named("folder").IsPicture() || (*Source)(nil).IsPicture() {
		t.Error("a name or nothing is a picture")
	}
}

func TestFromFile(t *testing.T) {
	desk := testdesk.New(t)
	path := desk.WriteFile("red.svg", redSVG)
	source, err := FromFile(path)
	testdesk.Must(t, err)
	testdesk.Must(t, os.Remove(path))
	if _, err := NewLoader(desk.Getenv).Icon(source, square(8)); err != nil || source.Key() != mustSource(t, []byte(redSVG)).Key() {
		t.Errorf("the content did not outlive the file: %v", err)
	}

	fifo, large := filepath.Join(desk.Dir, "fifo"), desk.WriteFile("large", "")
	testdesk.Must(t, syscall.Mkfifo(fifo, 0o600))
	testdesk.Must(t, os.Truncate(large, MaxBytes+1))
	for path, want := range map[string]error{path: fs.ErrNotExist, fifo: errNotRegular, desk.Dir: errNotRegular, large: ErrTooLarge} {
		if _, err := FromFile(path); !errors.Is(err, want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v, want %v", path, err, want)
		}
	}
}

func TestADecodersPanicCostsOnlyThatPicture(t *testing.T) {
	failing := &codec.Image{Format: "PNG", Size: image.Pt(100, 100), Open: func(image.Point) (*codec.Rows, error) { panic("a decoder's bug") }}
	source := &Source{name: "/cover.png", bitmap: failing, key: Key{kind: kindBitmap, size: failing.Size}}
	if source.IsPicture() {
		t.Error("it counts as a picture")
	}
	_, err := NewLoader(os.Getenv).Icon(source, Slot{Box: image.Pt(24, 24)})
	if err == nil || !strings.Contains(err.Error(), "a decoder's bug") || !strings.Contains(err.Error(), "cover.png") {
		t.Errorf("drawing it gave %v, want the file and the cause", err)
	}
}
