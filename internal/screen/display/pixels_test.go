package display

import (
	"bytes"
	"image"
	"slices"
	"testing"
)

func TestCopyBGRA(t *testing.T) {
	// Rows have a pair of pixels and an odd one, and a gap in dst.
	src := image.NewRGBA(image.Rect(0, 0, 3, 2))
	copy(src.Pix, bytes.Repeat([]byte{10, 20, 30, 40, 200, 100, 50, 255, 2, 4, 6, 8}, 2))
	for opacity, row := range map[uint8][]byte{
		255: {30, 20, 10, 40, 50, 100, 200, 255, 6, 4, 2, 8},
		128: {15, 10, 5, 20, 25, 50, 100, 128, 3, 2, 1, 4},
		0:   make([]byte, 12),
	} {
		want := slices.Concat(row, []byte{7, 7, 7, 7}, row)
		got := bytes.Repeat([]byte{7}, len(want))
		CopyBGRA(got, 16, src, opacity)
		if !bytes.Equal(got, want) {
			t.Errorf("opacity %d: got %v, want %v", opacity, got, want)
		}
	}
}

func BenchmarkCopyBGRA(b *testing.B) {
	src := image.NewRGBA(image.Rect(0, 0, 255, 96))
	dst := make([]byte, len(src.Pix))
	for b.Loop() {
		CopyBGRA(dst, src.Stride, src, 200)
	}
}
