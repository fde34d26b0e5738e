package toast

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"image/png"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/godbus/dbus/v5"
)

// WithIcon adds an icon: a name from the icon theme, or a path, which has a slash.
// If the daemon cannot use it, the toast shows without: see [Client.CheckIcon].
func WithIcon(nameOrPath string) Option {
	if !strings.Contains(nameOrPath, "/") {
		return setString("icon", nameOrPath)
	}
	return setPath("icon", nameOrPath)
}

// WithIconImage adds a copy of an image as the icon. Nil is no icon.
func WithIconImage(icon image.Image) Option { return setImage("icon", icon) }

// WithIconBytes adds the contents of an image file as the icon. The daemon reads
// PNG, JPEG, GIF, WebP, BMP, TIFF, ICO, PNM, XPM, SVG and SVGZ.
func WithIconBytes(encoded []byte) Option { return setBytes("icon", encoded) }

// WithView makes the toast exactly a copy of an image, with no frame. The text
// is then what a screen reader says. Nil is the usual toast again.
func WithView(view image.Image) Option { return setImage("view", view) }

// WithViewBytes is [WithView] for the contents of an image file, in any format
// that [WithIconBytes] takes.
func WithViewBytes(encoded []byte) Option { return setBytes("view", encoded) }

// WithViewFile is [WithView] for the path of an image file.
func WithViewFile(path string) Option { return setPath("view", path) }

// WithViewScale says how many of the view's pixels make a logical pixel: 2 for
// one that is drawn for dense screens.
func WithViewScale(scale float64) Option { return set("view-scale", scale, nil) }

// CheckIcon asks the daemon what is wrong with an icon, given as for [WithIcon].
// The warning is empty if nothing is. It can take as long as decoding the icon
// does, so call it after Show.
func (c *Client) CheckIcon(ctx context.Context, nameOrPath string) (warning string, err error) {
	if strings.Contains(nameOrPath, "/") {
		nameOrPath, err = pathForDaemon(nameOrPath)
		if err != nil {
			return "", invalid("icon: %v", err)
		}
	}
	return ask[string](ctx, c, daemonMethod("CheckIcon", arg{"icon", nameOrPath}))
}

func setPath(key, path string) Option {
	absolute, err := pathForDaemon(path)
	if err != nil {
		return set(key, path, invalid("option %q: %v", key, err))
	}
	return setString(key, absolute)
}

// pathForDaemon makes a path absolute, as the daemon has another working directory.
func pathForDaemon(path string) (string, error) {
	if path == "" || strings.HasPrefix(path, "file://") || strings.HasPrefix(path, "~/") {
		return path, nil
	}
	absolute, err := filepath.Abs(path)
	if checkString("path", absolute) != nil {
		// A file's name may be any bytes, and a URI can carry them.
		absolute = (&url.URL{Scheme: "file", Path: absolute}).String()
	}
	return absolute, err
}

func setBytes(key string, encoded []byte) Option {
	const large = 64 << 10
	if err := checkSize(fmt.Sprintf("option %q", key), len(encoded), maxImage); err != nil {
		return set(key, "", err)
	}
	if len(encoded) < large {
		return set(key, bytes.Clone(encoded), nil)
	}
	array := dbus.MakeVariantWithSignature(asWords(encoded), dbus.SignatureOf(encoded))
	return func(r *request) { r.options[key] = optionValue{Variant: array} }
}

// asWords copies an image file into words, because godbus is as slow for one
// byte as for four. An array of words is an array of bytes on the wire, and
// every image format ignores the zeros that fill the last word.
func asWords(encoded []byte) []uint32 {
	words := make([]uint32, (len(encoded)+3)/4)
	for i := range words {
		var word [4]byte
		copy(word[:], encoded[4*i:])
		words[i] = binary.NativeEndian.Uint32(word[:])
	}
	return words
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
