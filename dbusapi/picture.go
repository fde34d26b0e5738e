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

func (n *notification) readsFiles() bool {
	return n.desktopEntry != "" || slices.ContainsFunc(n.pictures[:], func(p buswire.Item) bool { return model.IsPath(p.Text()) })
}

// complete finds the picture and the app's name, which may read files.
func (n *notification) complete(getenv func(string) string, log *slog.Logger) {
	n.request.App = cmp.Or(n.request.App, n.desktopEntry, unknownApp)
	content := &n.request.Content
	icon, passedOver := n.pictures.firstUsable()
	if icon.IsPicture() {
		content.Layout = model.LayoutChoice{Name: layout.Media}
	}
	if icon == nil && n.desktopEntry != "" {
		// What is wrong with the app's own icon is not the sender's doing.
		if appIcon, err := images.ParseIcon(value.Of(icontheme.AppIcon(getenv, n.desktopEntry))); err == nil && appIcon.Fault() == nil {
			icon = appIcon
		}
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

// firstUsable returns the best picture that can be read, and the first before it
// that cannot. Either may be nil.
func (p *pictures) firstUsable() (usable, passedOver *images.Source) {
	for _, offer := range p {
		if offer.Signature == "" {
			continue
		}
		source, err := readPicture(offer)
		if err != nil {
			source = images.Unusable(offer.Text(), err)
		}
		if source.Fault() != nil {
			passedOver = cmp.Or(passedOver, source)
		} else if source != nil {
			return source, passedOver
		}
	}
	return nil, passedOver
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
