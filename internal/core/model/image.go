package model

import (
	"errors"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/value"
)

// maxPath is Linux's PATH_MAX.
const maxPath = 4096

// IsPath tells a path or file URI from the name of a theme icon.
func IsPath(text string) bool { return strings.Contains(text, "/") }

// ParseIcon reads a theme name, a path or image bytes. An empty string is no
// icon. An icon must never cost the text, so one that is missing or damaged is
// no error but an unusable source. Only the limits refuse it.
func ParseIcon(v value.Value) (*images.Source, error) {
	switch {
	case v.Kind != value.String && v.Kind != value.Bytes:
		return nil, v.Want("a theme icon's name, an absolute path or image bytes")
	case v.Kind == value.String && v.Text == "":
		return nil, nil
	case v.Kind == value.String && !IsPath(v.Text):
		return images.Named(v.Text), CheckLength(v.Text, MaxName)
	}
	source, err := parseView(v)
	if err == nil || errors.Is(err, images.ErrTooLarge) || errors.Is(err, ErrTooLong) {
		return source, err
	}
	return images.Unusable(v.Text, err), nil
}

func parseView(v value.Value) (*images.Source, error) {
	if v.Kind == value.Bytes {
		return images.FromBytes(v.Bytes)
	}
	if v.Kind != value.String {
		return nil, v.Want("an image file's bytes, or an absolute path")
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
	path = value.ExpandHome(path)
	if !filepath.IsAbs(path) {
		return nil, v.Want("an absolute path, as the daemon does not share the caller's working directory")
	}
	return images.FromFile(path)
}
