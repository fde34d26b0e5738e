package images

import (
	"errors"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/draw/late"
	"github.com/toastd/toastd/internal/value"
)

// maxPath is Linux's PATH_MAX.
const maxPath = 4096

// Parser is the model.PictureParser whose pictures are Sources.
type Parser struct{}

// ParseIcon implements model.PictureParser.
func (Parser) ParseIcon(v value.Value) (model.Picture, error) {
	source, err := ParseIcon(v)
	return source.Picture(), err
}

// ParseView implements model.PictureParser.
func (Parser) ParseView(v value.Value) (model.Picture, error) {
	source, err := parseImage(v, viewFromFile)
	return source.Picture(), err
}

// Picture returns the source as the core holds it, where no image must be a plain nil.
func (s *Source) Picture() model.Picture {
	if s == nil {
		return nil
	}
	return s
}

// SourceOf undoes Picture.
func SourceOf(picture model.Picture) *Source {
	source, _ := picture.(*Source)
	return source
}

// ParseIcon reads a theme name, a path or image bytes. An empty string is no
// icon. An icon must never cost the text, so one that is missing or damaged is
// no error but an unusable source. Only the limits refuse it.
func ParseIcon(v value.Value) (*Source, error) {
	switch {
	case v.Kind != value.String && v.Kind != value.Bytes:
		return nil, v.Want("a theme icon's name, an absolute path or image bytes")
	case v.Kind == value.String && v.Text == "":
		return nil, nil
	case v.Kind == value.String && !model.IsPath(v.Text):
		return Named(v.Text), model.CheckLength(v.Text, model.MaxName)
	}
	source, err := parseImage(v, iconFromFile)
	if err == nil || errors.Is(err, ErrTooLarge) || errors.Is(err, model.ErrTooLong) {
		return source, err
	}
	return Unusable(v.Text, err), nil
}

// iconFromFile does not hold up a call for a file that is late.
func iconFromFile(path string) (*Source, error) {
	source, err := FromFile(path)
	if errors.Is(err, late.ErrLate) {
		return unread(path), nil
	}
	return source, err
}

func parseImage(v value.Value, fromFile func(path string) (*Source, error)) (*Source, error) {
	if v.Kind == value.Bytes {
		return FromBytes(v.Bytes)
	}
	if v.Kind != value.String {
		return nil, v.Want("an image file's bytes, or an absolute path")
	}
	path := v.Text
	if err := model.CheckLength(path, maxPath); err != nil {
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
	return fromFile(path)
}
