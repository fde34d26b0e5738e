package display

import (
	"bytes"
	"image"
	"testing"
)

func TestCopyBGRA(t *testing.T) {
	src := image.NewRGBA(image.Rect(0, 0, 1, 2))
	copy(src.Pix, []byte{10, 20, 30, 40, 200, 100, 50, 255})
	for opacity, want := range map[uint8][]byte{
		255: {30, 20, 10, 40, 0, 0, 0, 0, 50, 100, 200, 255},
		128: {15, 10, 5, 20, 0, 0, 0, 0, 25, 50, 100, 128},
		0:   make([]byte, 12),
	} {
		got := make([]byte, 12)
		CopyBGRA(got, 8, src, opacity)
		if !bytes.Equal(got, want) {
			t.Errorf("opacity %d: got %v, want %v", opacity, got, want)
		}
	}
}
