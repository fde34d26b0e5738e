package codec

import (
	"bytes"
	"errors"
	"strings"
	"testing"
)

func expectRefusal(t *testing.T, data []byte, want string) {
	t.Helper()
	_, err := Parse(data)
	if _, ok := errors.AsType[unsupportedError](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a refusal of %s", err, want)
	}
}

func TestARefusalNamesWhatImageMagickWrote(t *testing.T) {
	w := newWorkshop(t)
	for arguments, want := range map[string]string{
		"opaque.png -compress JPEG tiff":                                  "JPEG compression",
		"opaque.png -compress Zstd tiff":                                  "Zstandard",
		"opaque.png -colorspace CMYK tiff":                                "CMYK",
		"opaque.png -colorspace Lab tiff":                                 "Lab",
		"opaque.png -colorspace YCbCr tiff":                               "YCbCr",
		"opaque.png -define quantum:format=floating-point -depth 16 tiff": "floating-point",
		"opaque.png -colorspace gray -depth 4 tiff":                       "4 bits",
		"opaque.png -depth 32 tiff":                                       "32 bits",
		"alpha.png -colorspace gray tiff":                                 "alpha with grey",
		"alpha.png -define tiff:alpha=unspecified tiff":                   "extra channel",
		"opaque.png -interlace plane tiff":                                "separate plane",
		"opaque.png -define tiff:fill-order=lsb tiff":                     "bit order",
		"opaque.png -monochrome -compress Fax tiff":                       "padded Group 3",
		"opaque.png tiff64":                                               "BigTIFF",
		"opaque.png jp2":                                                  "JPEG 2000",
		"opaque.png pam":                                                  "PAM",
		"opaque.png xbm":                                                  "XBM",
		"alpha.png tga":                                                   "TGA",
	} {
		t.Run(arguments, func(t *testing.T) { expectRefusal(t, w.convert(arguments), want) })
	}
	expectRefusal(t, []byte(w.Run("jpegtran", "-arithmetic", w.WriteFile("plain.jpg", string(w.convert("opaque.png jpg"))))), "arithmetic")
}

func TestARefusalNamesWhatTheHeaderSays(t *testing.T) {
	samples := goSamples(t)
	frame := func(start string) []byte {
		return bytes.Replace(samples["JPEG"], []byte("\xff\xc0\x00\x11\x08"), []byte(start), 1)
	}
	bitmap := func(depth, compression byte) []byte {
		header := make([]byte, 54)
		copy(header, "BM")
		header[14], header[28], header[30] = 40, depth, compression
		return header
	}
	for want, data := range map[string][]byte{
		"AVIF":         []byte("\x00\x00\x00\x1cftypmif1\x00\x00\x00\x00avifmiaf"),
		"HEIF":         []byte("\x00\x00\x00\x18ftypheic"),
		"JPEG XL":      []byte("\xff\x0a"),
		"ICNS":         []byte("icns"),
		"QOI":          []byte("qoif"),
		"XPM2":         []byte("! XPM2\n"),
		"lossless":     frame("\xff\xc3\x00\x11\x08"),
		"hierarchical": frame("\xff\xc5\x00\x11\x08"),
		"12 bits":      frame("\xff\xc1\x00\x11\x0c"),
		"64 bits":      bitmap(64, bmpPlain),
		"JPEG or PNG":  bitmap(0, bmpPNG),
	} {
		expectRefusal(t, data, want)
	}
}

func TestBlackAndWhiteTIFFsMatchImageMagick(t *testing.T) {
	w := newWorkshop(t)
	for _, compression := range []string{"None", "LZW", "Group4", "Group4 -define tiff:fill-order=lsb"} {
		data := w.convert("opaque.png -threshold 40% -monochrome -depth 1 -define tiff:endian=lsb -compress " + compression + " tiff")
		// ImageMagick will not write every pairing, so the directory's entry is changed.
		const photometric = "\x06\x01\x03\x00\x01\x00\x00\x00"
		for _, blackIsZero := range []byte{0, 1} {
			data[bytes.LastIndex(data, []byte(photometric))+len(photometric)] = blackIsZero
			if off := distance(mustDecode(t, data), w.reference("tiff", data)); off != 0 {
				t.Errorf("with %s and the photometric interpretation %d, it is off by %.2f", compression, blackIsZero, off)
			}
		}
	}
}
