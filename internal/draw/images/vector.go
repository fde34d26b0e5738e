package images

import (
	"errors"
	"image"
	"log/slog"
	"strings"

	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/images/svg"
)

func (f frame) window() image.Rectangle { return image.Rectangle{Max: f.kept}.Add(f.corner()) }

func (l *Loader) drawVector(src *Source, f frame, slot Slot) (Icon, error) {
	// A font library serves one goroutine, so a document with text opens its own.
	var library *fonts.Library
	defer func() {
		if library != nil {
			library.Close()
		}
	}()
	drawing, err := svg.Draw(src.data, svg.Options{
		Size: f.whole, Window: f.window(), Palette: slot.Palette,
		OpenBitmap: openEmbedded,
		Fonts: func() *fonts.Library {
			if library == nil {
				library = l.openFonts(slot.Font)
			}
			return library
		},
	})
	icon := Icon{Pixels: drawing.Pixels, Symbolic: drawing.Symbolic}
	if len(drawing.LeftOut) > 0 {
		icon.Damage = errors.New("it is drawn without what is not supported: " + strings.Join(drawing.LeftOut, "; "))
	}
	return icon, err
}

func (l *Loader) openFonts(textFont string) *fonts.Library {
	library := fonts.New(fonts.Options{
		CacheDir: l.env.CacheDir(), Locale: l.env.Locale(), Getenv: l.env,
		// The renderer's library logs what is wrong with the system's fonts.
		Log: slog.New(slog.DiscardHandler),
	})
	library.Select(textFont)
	return library
}

// embedded is a bitmap inside an SVG.
type embedded struct{ *Source }

func openEmbedded(data []byte) svg.Bitmap {
	src, err := FromBytes(data)
	if err != nil || src.IsVector() {
		return nil
	}
	return embedded{src}
}

func (e embedded) Scale(to image.Point) (*image.RGBA, error) {
	icon, err := drawBitmap(e.Source, frame{to, to})
	return icon.Pixels, err
}
