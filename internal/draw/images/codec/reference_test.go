package codec

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"hash/crc32"
	"image"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/draw/raster"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// A workshop makes files with ImageMagick, from opaque.png and alpha.png.
type workshop struct {
	*testdesk.Desk
	t *testing.T
}

func newWorkshop(t *testing.T) workshop {
	w := workshop{testdesk.New(t), t}
	w.WriteFile("opaque.png", string(testdesk.EncodePNG(scene(false))))
	w.WriteFile("alpha.png", string(testdesk.EncodePNG(scene(true))))
	return w
}

// convert takes arguments separated by spaces: a file, any options, and a format.
func (w workshop) convert(arguments string) []byte {
	args := strings.Fields(arguments)
	args[0] = filepath.Join(w.Dir, args[0])
	args[len(args)-1] += ":-"
	return []byte(w.Run("convert", args...))
}

// reference is how ImageMagick reads a file.
func (w workshop) reference(format string, data []byte) image.Image {
	name := "reference." + strings.TrimRight(format, "0123456789")
	w.WriteFile(name, string(data))
	picture, err := png.Decode(bytes.NewReader(w.convert(name + "[0] -auto-orient -colorspace sRGB png32")))
	testdesk.Must(w.t, err)
	return picture
}

func formatOf(arguments string) string { return arguments[strings.LastIndex(arguments, " ")+1:] }

// surviveDamage decodes spoiled copies of a file, none of which may panic or hang.
func surviveDamage(data []byte) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 30 {
		spoiled := slices.Clone(data)
		if i%3 == 0 {
			spoiled = spoiled[:1+random.IntN(len(data))]
		}
		// Headers, at the start, are where a wrong byte does the most.
		spoiled[random.IntN(min(len(spoiled), 64<<(i%5)))] = byte(random.Uint32())
		_, _, _ = decodeFor(spoiled, 1+i%4)
	}
}

func TestFormatsMatchImageMagick(t *testing.T) {
	w := newWorkshop(t)
	for _, arguments := range []string{
		"alpha.png -interlace PNG png32", "alpha.png png64", "opaque.png -interlace PNG png48", "alpha.png png8",
		"opaque.png -crop 3x2+0+0 +repage -interlace PNG png24", "alpha.png -channel A -threshold 50% +channel -background red -alpha background png24",
		"opaque.png -colorspace gray -depth 2 -interlace PNG png", "alpha.png -colorspace gray png", "opaque.png -colors 12 png",
		"opaque.png -sampling-factor 1x1 jpg", "opaque.png -sampling-factor 2x2 jpg", "opaque.png -sampling-factor 4x1 jpg",
		"opaque.png -interlace JPEG -sampling-factor 2x2 jpg", "opaque.png -interlace JPEG -quality 98 jpg",
		"opaque.png -colorspace gray -interlace JPEG jpg", "opaque.png -colorspace CMYK jpg",
		"alpha.png gif", "opaque.png -interlace GIF gif", "opaque.png ( +clone -negate ) gif",
		"opaque.png webp", "alpha.png webp", "alpha.png -define webp:lossless=true webp", "alpha.png ( +clone -negate ) webp",
		"alpha.png bmp", "opaque.png bmp2", "opaque.png bmp3", "opaque.png -monochrome bmp3", "opaque.png -colors 12 bmp3",
		"opaque.png -colors 200 -compress RLE bmp3", "opaque.png -define bmp:subtype=RGB565 bmp",
		"alpha.png -compress LZW tiff", "opaque.png -depth 16 -compress Zip tiff", "opaque.png -orient right-top tiff",
		"alpha.png ico", "alpha.png -channel A -threshold 50% +channel -colors 12 ico", "alpha.png -resize 256x256! -define icon:auto-resize=256,32 ico",
		"opaque.png ppm", "opaque.png -depth 16 ppm", "opaque.png -compress none pgm", "opaque.png pbm", "opaque.png -compress none pbm",
		"alpha.png xpm",
	} {
		t.Run(arguments, func(t *testing.T) {
			data := w.convert(arguments)
			surviveDamage(data)
			// Decoders differ in how they round, and how they spread subsampled colour.
			if off := distance(mustDecode(t, data), w.reference(formatOf(arguments), data)); off > 1.5 {
				t.Errorf("it is off by %.2f", off)
			}
		})
	}
}

func TestAJPEGIsDecodedNoLargerThanNeeded(t *testing.T) {
	w := newWorkshop(t)
	for _, options := range []string{"-sampling-factor 2x1", "-interlace JPEG -sampling-factor 2x2"} {
		data := w.convert("opaque.png -resize 320x240! " + options + " jpg")
		for _, divisor := range []int{2, 4, 8} {
			got, _, err := decodeFor(data, divisor)
			testdesk.Must(t, err)
			want := image.NewRGBA(image.Rect(0, 0, 320/divisor, 240/divisor))
			raster.Scale(want, mustDecode(t, data))
			if off := distance(got, want); off > 2.5 {
				t.Errorf("%s, divided by %d: %v is off by %.2f", options, divisor, got.Rect, off)
			}
		}
	}
}

// withRestarts rewrites a JPEG with a restart marker every few blocks, as cameras write them.
func (w workshop) withRestarts(photo []byte, options ...string) []byte {
	return []byte(w.Run("jpegtran", append(options, "-restart", "3B", w.WriteFile("plain.jpg", string(photo)))...))
}

func TestRestartMarkersChangeNoPixel(t *testing.T) {
	w := newWorkshop(t)
	photo := w.convert("opaque.png -sampling-factor 2x2 jpg")
	for _, option := range []string{"-optimize", "-progressive"} {
		if off := distance(mustDecode(t, w.withRestarts(photo, option)), mustDecode(t, photo)); off != 0 {
			t.Errorf("with %s it is off by %.2f", option, off)
		}
	}
}

func pngChunk(name, body string) string {
	chunk := append(big.AppendUint32(nil, uint32(len(body))), name+body...)
	return string(big.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:])))
}

func TestOrientationMatchesImageMagick(t *testing.T) {
	w := newWorkshop(t)
	photo, drawing := w.convert("opaque.png -sampling-factor 1x1 jpg"), testdesk.EncodePNG(scene(false))
	for orientation := byte(1); orientation <= 8; orientation++ {
		exif := "MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(orientation) + "\x00\x00\x00\x00\x00\x00"
		turned := slices.Concat(photo[:2], []byte("\xff\xe1\x00\x22"+exifPrefix+exif), photo[2:])
		want := w.reference("jpg", turned)
		w.WriteFile("turned.jpg", string(turned))
		for format, data := range map[string][]byte{
			"JPEG": turned,
			"PNG":  slices.Insert(slices.Clone(drawing), 33, []byte(pngChunk("eXIf", exif))...),
			// ImageMagick carries the JPEG's EXIF data over, and does not turn the pixels.
			"WebP": w.convert("turned.jpg -define webp:lossless=true webp"),
		} {
			if off := distance(mustDecode(t, data), want); off > 2 {
				t.Errorf("a %s with orientation %d is off by %.2f", format, orientation, off)
			}
		}
	}
}

// gdkScript saves each file that gdk-pixbuf takes, by either of its ways to load one.
const gdkScript = `
import sys, gi
gi.require_version("GdkPixbuf", "2.0")
from gi.repository import GLib
from gi.repository.GdkPixbuf import Pixbuf
for path in sys.argv[1:]:
    for load in (Pixbuf.new_from_file, lambda path: Pixbuf.new_from_file_at_scale(path, -1, -1, True)):
        try:
            load(path).savev(path + ".gdk", "png", [], [])
            break
        except GLib.Error:
            pass
`

// damagedFiles have whole pixels in their top quarter, unless their name says otherwise.
func (w workshop) damagedFiles() map[string][]byte {
	files := map[string][]byte{}
	for i, arguments := range []string{"png24", "-interlace PNG png24", "jpg", "-interlace JPEG jpg", "gif", "webp", "bmp3", "ico", "ppm", "xpm"} {
		data := w.convert("opaque.png " + arguments)
		name := fmt.Sprint(i, ".", strings.TrimRight(formatOf(arguments), "0123456789"))
		files["byte-short-"+name] = data[:len(data)-1]
		files["short-"+name] = data[:len(data)-30]
		files["junk-after-"+name] = append(slices.Clone(data), "junk junk"...)
		files["anywhere-cut-"+name] = data[:len(data)*4/5]
		files["anywhere-flipped-"+name] = slices.Clone(data)
		files["anywhere-flipped-"+name][len(data)*4/5] ^= 0x55
	}

	photo := w.convert("opaque.png -define jpeg:optimize-coding=false jpg")
	tables, scan := bytes.Index(photo, []byte("\xff\xc4")), bytes.Index(photo, []byte("\xff\xda"))
	files["no-tables.jpg"] = slices.Concat(photo[:tables], photo[scan:])
	restarting := w.withRestarts(photo)
	second, third := bytes.Index(restarting, []byte("\xff\xd1")), bytes.Index(restarting, []byte("\xff\xd2"))
	files["lost-interval.jpg"] = slices.Concat(restarting[:second], restarting[third:])
	files["gap.jpg"] = slices.Concat(photo[:scan], []byte("gap"), photo[scan:])
	files["stray-marker.jpg"] = slices.Insert(slices.Clone(photo), len(photo)*3/4, 0xff, 0xd3)

	deflated := func(rows int) string {
		var packed bytes.Buffer
		stream := zlib.NewWriter(&packed)
		_, _ = stream.Write(bytes.Repeat([]byte{0, 0, 1, 0, 9}, rows)) // The palette has no colour 9.
		testdesk.Must(w.t, stream.Close())
		return packed.String()
	}
	start := pngMagic + pngChunk("IHDR", "\x00\x00\x00\x04\x00\x00\x00\x08\x08\x03\x00\x00\x00") + pngChunk("PLTE", "abcxyz")
	pixels, end := deflated(8), pngChunk("IEND", "")
	for name, chunks := range map[string]string{
		"text-checksum": strings.Replace(pngChunk("tEXt", "a\x00text"), "text", "tent", 1) + pngChunk("IDAT", pixels) + end,
		"data-checksum": pngChunk("IDAT", pixels[:len(pixels)-4]+"none") + end,
		"extra-rows":    pngChunk("IDAT", deflated(12)) + end,
		"extra-data":    pngChunk("IDAT", pixels+"more") + end,
		"late-alpha":    pngChunk("IDAT", pixels) + pngChunk("tRNS", "\x00") + end,
		"no-end":        pngChunk("IDAT", pixels),
	} {
		files[name+".png"] = []byte(start + chunks)
	}
	return files
}

func TestDamageIsForgivenAsByGdkPixbuf(t *testing.T) {
	w := newWorkshop(t)
	files := w.damagedFiles()
	args := []string{"-c", gdkScript}
	for name, data := range files {
		args = append(args, w.WriteFile(name, string(data)))
	}
	w.Run("/usr/bin/python3", args...)
	taken := 0
	for name, data := range files {
		saved, err := os.ReadFile(filepath.Join(w.Dir, name+".gdk"))
		if err != nil {
			continue
		}
		taken++
		want, err := png.Decode(bytes.NewReader(saved))
		testdesk.Must(t, err)
		got, _, err := decodeFor(data, 1)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		// The first row is the last of a BMP file.
		top := image.Rect(0, 1, got.Rect.Dx(), got.Rect.Dy()/4)
		if off := distance(testdesk.Crop(got, top), testdesk.Crop(want, top)); off > 2 && !strings.HasPrefix(name, "anywhere") {
			t.Errorf("%s is off by %.2f", name, off)
		}
	}
	if taken < len(files)*2/3 {
		t.Errorf("gdk-pixbuf took only %d of %d files", taken, len(files))
	}
}
