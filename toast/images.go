package toast

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"net/url"
	"path/filepath"
	"strings"
)

// WithIcon adds an icon: a name from the icon theme, or a path, which has a slash.
func WithIcon(nameOrPath string) Option {
	if !strings.Contains(nameOrPath, "/") {
		return setString("icon", nameOrPath)
	}
	return setPath("icon", nameOrPath)
}

// WithIconImage adds a copy of an image as the icon. Nil is no icon.
func WithIconImage(icon image.Image) Option { return setImage("icon", icon) }

// WithIconBytes adds a PNG, JPEG or SVG as the icon.
func WithIconBytes(encoded []byte) Option { return setBytes("icon", encoded) }

// WithView makes the toast exactly a copy of an image, with no frame. The text
// is then what a screen reader says. Nil is the usual toast again.
func WithView(view image.Image) Option { return setImage("view", view) }

// WithViewBytes is [WithView] for a PNG or JPEG.
func WithViewBytes(encoded []byte) Option { return setBytes("view", encoded) }

// WithViewFile is [WithView] for the path of a PNG or JPEG.
func WithViewFile(path string) Option { return setPath("view", path) }

// WithViewScale says how many of the view's pixels make a logical pixel: 2 for
// one that is drawn for dense screens.
func WithViewScale(scale float64) Option { return set("view-scale", scale, nil) }

// setPath makes a path absolute, as the daemon has another working directory.
func setPath(key, path string) Option {
	if path == "" || strings.HasPrefix(path, "file://") {
		return setString(key, path)
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return set(key, path, invalid("option %q: %v", key, err))
	}
	if checkString(key, absolute) != nil {
		// A file's name may be any bytes, and a URI can carry them.
		absolute = (&url.URL{Scheme: "file", Path: absolute}).String()
	}
	return setString(key, absolute)
}

func setBytes(key string, encoded []byte) Option {
	return set(key, bytes.Clone(encoded), checkSize(fmt.Sprintf("option %q", key), len(encoded), maxImage))
}

func setImage(key string, picture image.Image) Option {
	if picture == nil {
		return Without(key)
	}
	var encoded bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	if err := encoder.Encode(&encoded, picture); err != nil {
		return set(key, "", invalid("option %q: %v", key, err))
	}
	return setBytes(key, encoded.Bytes())
}
