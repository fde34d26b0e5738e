package dbusapi

import (
	"cmp"
	"log/slog"
	"math"
	"slices"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/draw/icontheme"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/draw/late"
	"github.com/toastd/toastd/internal/value"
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

// emptyIcon stands for a notification that has nothing to show, as in dunst.
const emptyIcon = "dialog-information"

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

// readsFiles reports whether complete may be slow.
func (n *notification) readsFiles() bool {
	return n.desktopEntry != "" || slices.ContainsFunc(n.pictures[:], func(p buswire.Item) bool {
		return p.Signature != "" && model.IsFile(p.Value())
	})
}

// complete finds the picture and the app's name, which may read files.
func (n *notification) complete(getenv func(string) string, log *slog.Logger) {
	n.request.App = cmp.Or(n.request.App, n.desktopEntry, unknownApp)
	content := &n.request.Content
	usable, passedOver := n.pictures.usable()
	if len(usable) > 0 && usable[0].IsPicture() {
		content.Layout = model.LayoutChoice{Name: layout.Media}
	}
	var icon *images.Source
	if len(usable) == 0 || usable[len(usable)-1].IsNamed() {
		icon = appIcon(getenv, n.desktopEntry, log)
	}
	for _, better := range slices.Backward(usable) {
		icon = better.Or(icon)
	}
	if icon != nil && passedOver != nil {
		log.Warn("showing a notification's next picture in place of its first", "app", n.request.App, "error", passedOver.Fault())
	}
	// An unusable picture that nothing replaces is logged when it is drawn.
	content.Icon = cmp.Or(icon, passedOver).Picture()
	if content.IsEmpty() {
		content.Icon = images.Named(emptyIcon)
	}
}

// appIcon returns the icon of a desktop entry, or nil.
func appIcon(getenv func(string) string, desktopEntry string, log *slog.Logger) *images.Source {
	if desktopEntry == "" {
		return nil
	}
	name, err := late.Do("the application folders", func() (string, error) { return icontheme.AppIcon(getenv, desktopEntry), nil })
	if err != nil {
		log.Warn("showing a notification without its app's icon", "desktop_entry", desktopEntry, "error", err)
	}
	// What is wrong with the app's own icon is not the sender's doing.
	if icon, err := images.ParseIcon(value.Of(name)); err == nil && icon.Fault() == nil {
		return icon
	}
	return nil
}

// usable lists the pictures to try in turn: any names, which a theme may lack, and
// then the best that can be read. passedOver is the first that cannot, or nil.
func (p *pictures) usable() (usable []*images.Source, passedOver *images.Source) {
	for _, offer := range p {
		if offer.Signature == "" {
			continue
		}
		source, err := readPicture(offer)
		if err != nil {
			source = images.Unusable(offer.Text(), err)
		}
		switch {
		case source == nil:
		case source.Fault() != nil:
			passedOver = cmp.Or(passedOver, source)
		case source.IsNamed():
			usable = append(usable, source)
		default:
			return append(usable, source), passedOver
		}
	}
	return usable, passedOver
}

func readPicture(picture buswire.Item) (*images.Source, error) {
	fields := picture.Fields()
	if len(fields) != 7 {
		return images.ParseIcon(picture.Value())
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
