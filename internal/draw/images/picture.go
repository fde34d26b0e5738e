package images

import (
	"image"
	"strings"

	"github.com/toastd/toastd/internal/draw/late"
)

const (
	// minPictureSide is the least that looks good as a cover.
	minPictureSide = 64
	// maxIconSide is the largest size that icons are commonly drawn at.
	maxIconSide = 512
)

// IsPicture tells a photograph, cover or portrait, which is worth showing
// large, from an icon. Senders pass both in the same ways, so it is a guess.
func (s *Source) IsPicture() bool {
	size := s.Size()
	switch {
	case s == nil || s.bitmap == nil || min(size.X, size.Y) < minPictureSide:
		return false
	case s.bitmap.Format == "ICO", strings.Contains(s.name, "/icons/"), strings.Contains(s.name, "/pixmaps/"):
		return false
	case s.name == "" || s.bitmap.Format != "PNG" || max(size.X, size.Y) > maxIconSide:
		return true
	}
	return s.hasOpaqueCorner()
}

// hasOpaqueCorner decodes only the first row. A logo is a shape on a clear ground.
func (s *Source) hasOpaqueCorner() bool {
	defer late.Recover(new(error)) // Drawing meets the same fault, and reports it.
	rows, err := s.bitmap.Open(image.Point{})
	if err != nil {
		return false
	}
	row := make([]byte, 4*rows.Size.X)
	rows.Read(row)
	return row[3] == 0xff
}
