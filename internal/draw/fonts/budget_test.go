package fonts

import (
	"errors"
	"strings"
	"testing"

	"github.com/go-text/typesetting/font"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
	"github.com/toastd/toastd/internal/draw/late"
)

func attempt(work func()) (err error) {
	defer late.Recover(&err)
	work()
	return nil
}

func TestCostlyTextIsRefusedAndItsFontIsNotBlamed(t *testing.T) {
	layered, letter, _ := colorFace(t)
	l := newHome(t, "", fonttest.Regular, fonttest.Emoji).library("", "")
	plain, pictures := l.Text(Style{}), l.Fallback('😀', Style{}, NoRegion, true)
	draw := func(f *Face, id font.GID, size float32, times int) func() {
		return func() {
			for range times {
				f.Glyph(id, Pen{Size: size})
			}
		}
	}
	outline, _ := plain.font.NominalGlyph('M')
	picture, _ := pictures.font.NominalGlyph('😀')
	for name, test := range map[string]struct {
		face *Face
		work func()
	}{
		"long text":      {plain, func() { use(plain, strings.Repeat("M", 400_000)) }},
		"a huge outline": {plain, draw(plain, outline, 9000, 1)},
		"a huge picture": {pictures, draw(pictures, picture, 3000, 1)},
		"huge layers":    {layered, draw(layered, letter, 2500, 1)},
		"many copies":    {plain, draw(plain, outline, 400, 10_000)},
	} {
		library := test.face.library
		if err := attempt(test.work); !errors.Is(err, ErrTooCostly) || library.Faults() > 0 {
			t.Errorf("%s: got %v, with the problems %q", name, err, library.Problems())
		}
		library.Select("")
		if err := attempt(func() { use(library.Text(Style{}), strings.Repeat("The next toast. ", 500)) }); err != nil {
			t.Errorf("after %s: %v", name, err)
		}
	}
}
