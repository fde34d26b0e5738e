package model

import (
	"errors"
	"io/fs"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/draw/images"
)

// maxPath is Linux's PATH_MAX.
const maxPath = 4096

// IsPath tells a path or file URI from the name of a theme icon.
func IsPath(text string) bool { return strings.Contains(text, "/") }

// ParseIcon reads a theme name, a path or image bytes. An empty string is no
// icon. A file that is missing is no error: the toast shows without it.
func ParseIcon(v value.Value) (*images.Source, error) {
	switch {
	case v.Kind == value.Bytes:
		return images.FromBytes(v.Bytes)
	case v.Kind != value.String:
		return nil, v.Want("a theme icon's name, an absolute path or image bytes")
	case v.Text == "":
		return nil, nil
	case !IsPath(v.Text):
		return images.Named(v.Text), CheckLength(v.Text, MaxName)
	}
	source, err := readImage(v)
	if errors.Is(err, fs.ErrNotExist) {
		return images.Named(v.Text), nil
	}
	return source, err
}

func parseView(v value.Value) (*images.Source, error) {
	if v.Kind == value.Bytes {
		return images.FromBytes(v.Bytes)
	}
	if v.Kind != value.String {
		return nil, v.Want("PNG or JPEG bytes, or an absolute path")
	}
	return readImage(v)
}

func readImage(v value.Value) (*images.Source, error) {
	path := v.Text
	if err := CheckLength(path, maxPath); err != nil {
		return nil, err
	}
	if rest, isURI := strings.CutPrefix(path, "file://"); isURI {
		path = strings.TrimPrefix(rest, "localhost")
		// Senders often put "file://" before a path without escaping it.
		if unescaped, err := url.PathUnescape(path); err == nil {
			path = unescaped
		}
	}
	if !filepath.IsAbs(path) {
		return nil, v.Want("an absolute path, as the daemon does not share the caller's working directory")
	}
	return images.FromFile(path)
}
