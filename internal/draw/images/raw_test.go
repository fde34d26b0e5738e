package images

import (
	"bytes"
	"errors"
	"image"
	"testing"

	"github.com/toastd/toastd/internal/draw/images/codec"
)

func TestFromRawFindsTheRealLayout(t *testing.T) {
	// Each is one pixel wide and two high.
	const opaque, translucent = "abc\xffdef\xff", "abc1def2"
	for name, c := range map[string]struct {
		stride         int
		hasAlpha       bool
		bits, channels int
		data, want     string
	}{
		"RGB":                     {3, false, 8, 3, "abcdef", opaque},
		"RGBA":                    {4, true, 8, 4, translucent, translucent},
		"padded rows":             {5, false, 8, 3, "abc..def..", opaque},
		"last row not padded":     {4, false, 8, 3, "abc.def", opaque},
		"last row short":          {4, true, 8, 4, "abc1de", "abc1\x00\x00\x00\x00"},
		"no stride":               {0, false, 8, 3, "abc.def", opaque},
		"stride in pixels":        {1, true, 8, 4, "abc1.def2.", translucent},
		"stride too long":         {1 << 62, false, 8, 3, "abcdef", opaque},
		"alpha claimed":           {3, true, 8, 3, "abcdef", opaque},
		"alpha denied":            {4, false, 8, 4, translucent, translucent},
		"fourth byte is padding":  {4, false, 8, 4, "abc\x00def\x00", opaque},
		"alpha left out of count": {4, true, 8, 3, translucent, translucent},
		"channels overcounted":    {3, false, 8, 4, "abcdef", opaque},
		"no channels":             {4, true, 0, 0, translucent, translucent},
		"bits for a pixel":        {4, true, 32, 4, translucent, translucent},
		"16 bits":                 {6, false, 16, 3, ".a.b.c.d.e.f", opaque},
		"Qt's grey RGBA":          {4, true, 32, 1, "aaa1ddd2", "aaa1ddd2"},
		"Qt's grey RGB":           {4, false, 24, 1, "abc.def.", opaque},
		"Qt's RGB in 32 bits":     {4, false, 10, 3, translucent, translucent},
		"grey RGBA of 8 bits":     {4, true, 8, 1, "aaa1ddd2", "aaa1ddd2"},
		"padded grey":             {4, false, 8, 1, "a...d...", "aaa\xffddd\xff"},
		"grey":                    {1, false, 8, 1, "ad", "aaa\xffddd\xff"},
	} {
		s, err := FromRaw(Raw{1, 2, c.stride, c.hasAlpha, c.bits, c.channels, []byte(c.data)})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		want := []byte(c.want)
		codec.Premultiply(want)
		if got, err := drawBitmap(s, frame{s.Size(), s.Size()}); err != nil || !bytes.Equal(got.Pixels.Pix, want) {
			t.Errorf("%s: got %v, %v; want %v", name, got.Pixels, err, want)
		}
	}
}

func TestFromRawRefuses(t *testing.T) {
	for _, c := range []struct {
		raw      Raw
		tooLarge bool
	}{
		{Raw{Width: -1, Height: 1}, false},
		{Raw{Width: 100, Height: 100, Channels: 3, Data: make([]byte, 300)}, false},
		{Raw{Width: 1 << 32, Height: 1 << 32}, true},
		{Raw{Width: 1, Height: 1, Data: make([]byte, MaxBytes+1)}, true},
	} {
		if _, err := FromRaw(c.raw); err == nil || errors.Is(err, ErrTooLarge) != c.tooLarge {
			t.Errorf("%d by %d: %v", c.raw.Width, c.raw.Height, err)
		}
	}
}

func FuzzFromRaw(f *testing.F) {
	f.Add(2, 2, 8, true, 8, 4, []byte("0123456789abcdef"))
	f.Add(1, 3, -4, false, 16, 3, []byte("0123456789abcdefgh"))
	loader := newLoader()
	f.Fuzz(func(t *testing.T, width, height, stride int, hasAlpha bool, bits, channels int, data []byte) {
		source, err := FromRaw(Raw{width, height, stride, hasAlpha, bits, channels, data})
		if err != nil {
			return
		}
		icon, err := loader.Icon(source, square(7))
		if err != nil || !icon.Pixels.Rect.In(image.Rect(0, 0, 7, 7)) {
			t.Fatalf("an accepted image was not drawn: %v", err)
		}
	})
}
