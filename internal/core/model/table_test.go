package model_test

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/screen/position"

	"github.com/toastd/toastd/internal/value"
)

func parse(keysAndValues ...string) (model.Options, error) {
	var pairs []value.Pair
	for i := 0; i < len(keysAndValues); i += 2 {
		pairs = append(pairs, value.Pair{Key: keysAndValues[i], Value: value.Of(keysAndValues[i+1])})
	}
	return model.ParseOptions(pairs, images.Parser{})
}

func mustParse(t *testing.T, keysAndValues ...string) model.Options {
	t.Helper()
	o, err := parse(keysAndValues...)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func fingerprintOf(o model.Options) uint64 { return (&model.Content{Options: o}).Fingerprint() }

func writePNG(t *testing.T, name string) string {
	t.Helper()
	var data bytes.Buffer
	path := filepath.Join(t.TempDir(), name)
	if err := errors.Join(png.Encode(&data, image.NewGray(image.Rect(0, 0, 3, 2))), os.WriteFile(path, data.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEveryOptionIsReadFingerprintedAndMerged(t *testing.T) {
	samples := map[string]string{
		"owned": "true", "gravity": "top", "x": "1", "y": "1", "horizontal-margin": "0.5", "vertical-margin": "0.5",
		"direction": "RTL", "output": "ALL", "title": "t", "icon": "name", "progress": "0", "style": "Info",
		"background": "#000", "foreground": "#000", "view": writePNG(t, "a.png"), "view-scale": "2",
		"lane": "message", "delivery": "assured", "priority": "low", "keep-screen-on": "false",
		"layout": `{"text": "{a}"}`, model.FieldKey: "a", "width": "300", "bar-color": "#000", "frame-color": "#000", "percentage": "false",
	}
	seen := map[uint64]string{fingerprintOf(model.Options{}): "no option"}
	for _, key := range model.OptionKeys() {
		o := mustParse(t, key, samples[key])
		fingerprint := fingerprintOf(o)
		if other, taken := seen[fingerprint]; taken {
			t.Errorf("%s has the fingerprint of %s", key, other)
		}
		seen[fingerprint] = key
		if fingerprintOf(mustParse(t, strings.ToUpper(key), samples[key])) != fingerprint {
			t.Errorf("%s has two fingerprints", key)
		}
		kept, taken := o, model.Options{}
		kept.Override(&model.Options{})
		taken.Override(&o)
		if !reflect.DeepEqual(kept, o) || !reflect.DeepEqual(taken, o) {
			t.Errorf("%s is lost in a merge", key)
		}
	}
}

func TestErrorsNameTheOptionAndValue(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	if err := syscall.Mkfifo(fifo, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range [][3]string{
		{"progres", "1", `did you mean "progress"?`},
		{"progress", "201", `got "201", want a`},
		{"priority", "soon", "want low, normal or high"},
		{"output", "", "an output's name"},
		{"title", strings.Repeat("x", model.MaxText+1), "got 65537 bytes, want at most 65536"},
		{"view", "a.png", "an absolute path"},
		{"view", "/no/such.png", "no such file"},
		{"view", fifo, "regular file"},
		{"layout", `{"row": [{"txt": "a"}]}`, `row[0]: unknown element "txt"`},
		{"field.title", "a", "{title} is the toast's own"},
		{"field.", "a", "want a field's name"},
		{"field.a", strings.Repeat("x", model.MaxField+1), "want at most 4096"},
		{"width", "31", "from 32 to 8000"},
	} {
		_, err := parse(c[0], c[1])
		if err == nil || !strings.HasPrefix(err.Error(), `option "`+c[0]) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %q", c[0], err, c[2])
		}
	}
}

func TestIconPaths(t *testing.T) {
	path := writePNG(t, "a b.png")
	for _, spelling := range []string{path, "file://" + path, "file://localhost" + strings.ReplaceAll(path, " ", "%20")} {
		if size := images.SourceOf(mustParse(t, "icon", spelling).Icon).Size(); size != image.Pt(3, 2) {
			t.Errorf("%s: got size %v", spelling, size)
		}
	}
	if icon := mustParse(t, "icon", "/no/such.png").Icon; icon == nil {
		t.Error("a missing icon is dropped without the chance to log it")
	}
}

func FuzzSet(f *testing.F) {
	for i := range model.OptionKeys() {
		for kind := range value.Bytes + 1 {
			f.Add(uint8(i), uint8(kind), "top|0x1\n", int64(i), 0.5)
		}
	}
	f.Fuzz(func(t *testing.T, key, kind uint8, text string, whole int64, fraction float64) {
		pair := value.Pair{Key: model.OptionKeys()[int(key)%len(model.OptionKeys())], Value: value.Value{
			Kind: value.Bool + value.Kind(kind)%value.Bytes, Text: text, Bytes: []byte(text), Int: whole, Float: fraction,
		}}
		if model.ReadsFile(pair) {
			pair.Value.Text = strings.ReplaceAll(text, "/", "") // The fuzzer must not roam the file system.
		}
		o, err := model.ParseOptions([]value.Pair{pair}, images.Parser{})
		if err != nil && (len(err.Error()) > 1000 || strings.ContainsAny(err.Error(), "\n\x1b")) {
			t.Errorf("the error is not one short line: %q", err)
		}
		area := image.Pt(800, 600)
		if place := position.Of(o.Placement, area).Place(image.Pt(100, 40)); !place.In(image.Rectangle{Max: area}) {
			t.Errorf("placed at %v", place)
		}
		if o.Progress.Value < 0 || o.Progress.Value > value.MaxLevel {
			t.Errorf("progress is %d", o.Progress.Value)
		}
	})
}
