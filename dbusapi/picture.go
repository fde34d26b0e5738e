package dbusapi

import (
	"cmp"
	"errors"
	"log/slog"
	"math"
	"slices"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/draw/icontheme"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// The places that a picture can come from, in the specification's order of preference.
const (
	fromImageData = iota
	fromOldImageData
	fromImagePath
	fromAppIcon
	fromIconData
	pictureSources
)

// pictures holds each picture that a notification offers, not yet read.
type pictures [pictureSources]buswire.Item

// takeAppIcon keeps Notify's app_icon argument.
func (p *pictures) takeAppIcon(icon buswire.Item) { p[fromAppIcon] = icon }

// takeHint keeps a hint if it offers a picture, and reports whether it does.
func (p *pictures) takeHint(key string, hint buswire.Item) bool {
	switch key {
	case "image-data":
		p[fromImageData] = hint
	case "image_data":
		p[fromOldImageData] = hint
	case "image-path", "image_path":
		p[fromImagePath] = hint
	case "icon_data":
		p[fromIconData] = hint
	default:
		return false
	}
	return true
}

func (n *notification) readsFiles() bool {
	return n.desktopEntry != "" || slices.ContainsFunc(n.pictures[:], func(p buswire.Item) bool { return model.IsPath(p.Text()) })
}

// complete finds the picture and the app's name, which may read files.
func (n *notification) complete(getenv func(string) string, log *slog.Logger) {
	r := &n.request
	r.App = cmp.Or(r.App, n.desktopEntry, unknownApp)
	try := func(icon *images.Source, err error) {
		if r.Content.Icon = icon; err != nil {
			r.Content.Icon = nil
			log.Debug("ignoring a notification's picture", "app", r.App, "error", err)
		}
	}
	for _, picture := range n.pictures {
		if r.Content.Icon == nil && picture.Signature != "" {
			try(readPicture(picture))
		}
	}
	name := r.App
	if r.Content.Icon == nil && n.desktopEntry != "" {
		if entryName, icon, ok := icontheme.DesktopEntry(getenv, n.desktopEntry); ok {
			name = cmp.Or(entryName, name)
			try(readIcon(value.Of(icon)))
		}
	}
	// A theme icon may turn out to be missing, so it is not enough to draw.
	if model.IsBlank(r.Content.Text) && !r.Content.Progress.Set && r.Content.Icon.Bytes() == 0 {
		if r.Content.Text, r.Content.Spans = name, nil; model.IsBlank(name) {
			r.Content.Text = unknownApp
		}
	}
}

func readPicture(picture buswire.Item) (*images.Source, error) {
	fields := picture.Fields()
	if len(fields) != 7 {
		return readIcon(picture.Value())
	}
	number := func(i int) int {
		n, _ := fields[i].Value().AsInt(math.MinInt32, math.MaxInt32)
		return n
	}
	hasAlpha, _ := fields[3].Value().AsBool()
	return images.FromRaw(images.Raw{
		Width: number(0), Height: number(1), Stride: number(2), HasAlpha: hasAlpha,
		Bits: number(4), Channels: number(5), Data: fields[6].Value().Bytes,
	})
}

// readIcon is model.ParseIcon, except that a missing file gives way to the next picture.
func readIcon(v value.Value) (*images.Source, error) {
	icon, err := model.ParseIcon(v)
	if err == nil && model.IsPath(v.Text) && icon.Bytes() == 0 {
		return nil, errors.New("no such file: " + v.String())
	}
	return icon, err
}
