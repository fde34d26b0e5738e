package images

import (
	"bytes"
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

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var red = color.RGBA{0xff, 0, 0, 0xff}

const redSVG = `<svg viewBox="0 0 40 20"><rect width="40" height="20" fill="red"/></svg>`

// samples are red images of 40 by 20 pixels.
func samples(t testing.TB) map[string][]byte {
	picture := testdesk.Solid(image.Pt(40, 20), red)
	var photo bytes.Buffer
	testdesk.Must(t, jpeg.Encode(&photo, picture, &jpeg.Options{Quality: 100}))
	return map[string][]byte{"PNG": testdesk.EncodePNG(picture), "JPEG": photo.Bytes(), "SVG": []byte(redSVG)}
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
		if s.Size() != image.Pt(40, 20) || s.Bytes() != len(data) || s.IsVector() != (kind == "SVG") || !strings.HasPrefix(s.String(), kind) {
			t.Errorf("%s: %v, %d bytes, vector %v", kind, s, s.Bytes(), s.IsVector())
		}
		if s.Key() != mustSource(t, bytes.Clone(data)).Key() {
			t.Errorf("%s: a copy has another key", kind)
		}
		keys[s.Key()], keys[mustSource(t, append(data, ' ')).Key()] = true, true
	}
	if len(keys) != 9 {
		t.Errorf("9 sources have %d keys", len(keys))
	}
	for _, s := range []*Source{nil, Named("a\nb")} {
		if s.Bytes() != 0 || s.Size() != (image.Point{}) || s.IsVector() || strings.Contains(s.String(), "\n") {
			t.Errorf("%v claims to hold something", s)
		}
	}
}

func TestLimitsAreCheckedFromTheHeader(t *testing.T) {
	declaring := testdesk.PNGDeclaring
	mustSource(t, declaring(4096, 4096))
	for i, data := range [][]byte{declaring(4097, 4096), declaring(1<<31-1, 1<<31-1), declaring(1<<20, 1), make([]byte, MaxBytes+1)} {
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
