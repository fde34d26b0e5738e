package model

import (
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// Picture is an icon or a view. The core only keeps and compares pictures: the
// code that draws makes them, and alone looks inside. nil is no picture.
type Picture interface {
	// Hash is equal for pictures with equal content.
	Hash() uint64
	// Bytes is how much image data it holds.
	Bytes() int
	// Fault says why it cannot be drawn, if that is known already.
	Fault() error
}

// PictureParser makes the pictures that options name. It reads a file if the value IsPath.
type PictureParser interface {
	ParseIcon(value.Value) (Picture, error)
	ParseView(value.Value) (Picture, error)
}

// IsPath tells a path or file URI from the name of a theme icon.
func IsPath(text string) bool { return strings.Contains(text, "/") }

// IsFile reports whether a value gives an image file, by its path or as its bytes.
// Reading either can be slow.
func IsFile(v value.Value) bool { return v.Kind == value.Bytes || IsPath(v.Text) }

// ImageBytes is how much image data the options hold.
func (o *Options) ImageBytes() (total int) {
	for _, picture := range [...]Picture{o.Icon, o.View} {
		if picture != nil {
			total += picture.Bytes()
		}
	}
	return total
}
