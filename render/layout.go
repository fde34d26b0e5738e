package render

import (
	"image"

	"github.com/toastd/toastd/internal/draw/richtext"
	"github.com/toastd/toastd/internal/draw/textlayout"
	"github.com/toastd/toastd/internal/draw/theme"
)

// Measures that the theme does not set, in logical pixels.
const (
	// progressWidth is the least width of a toast with a bar.
	progressWidth = 280
	// A bar is bolder when it is all there is to read.
	barHeight, loneBarHeight = 6, 8
	// barAbove and barBelow set a bar off from the text and from the frame.
	barAbove, barBelow = 6, 4
	// iconInset pulls an icon into the frame's curve, where it looks centred.
	iconInset = 4
	// tallPadding is added around several lines, which crowd the corners.
	tallPadding = 2
	// maxTitleLines leaves most of the lines to the text.
	maxTitleLines = 2
)

// layout places the parts of a toast, in device pixels from its body's corner.
type layout struct {
	// size is the body's, in logical pixels.
	size        image.Point
	icon, bar   image.Rectangle
	title, text image.Point
	rtl         bool
}

// row is the horizontal plan of a toast, in device pixels: padding, an icon and
// its gap if there is one, the column of text and bar, and padding again.
type row struct{ before, icon, gap, after int }

func (w row) around() int { return w.before + w.icon + w.gap + w.after }

func newRow(c *Content, m theme.Metrics, s scale) row {
	w := row{before: s.device(m.PaddingX), after: s.device(m.PaddingX)}
	if c.Icon != nil || c.Style != theme.Plain {
		w.before = s.device(max(m.PaddingX-iconInset, min(m.PaddingX, m.PaddingY)))
		w.icon, w.gap = s.device(m.IconSize), s.device(m.IconGap)
	}
	return w
}

func (r *Renderer) layOut(c *Content, m theme.Metrics, t Target) layout {
	s := scale(t.Scale)
	w := newRow(c, m, s)
	maxWidth := min(max(m.MaxWidth, t.MinWidth), t.Area.X)
	if t.FillX {
		maxWidth = t.Area.X
	}
	options := textlayout.Options{
		Size: float32(m.FontSize * t.Scale), Width: max(1, s.device(maxWidth)-w.around()),
		RTL: c.RTL, TabularDigits: c.HasProgress,
	}
	room := s.device(t.Area.Y - 2*m.PaddingY)
	options.MaxLines = max(1, min(m.MaxLines, room/textlayout.LineHeight(options.Size)))
	for {
		l := r.arrange(c, m, t, w, options)
		// The bar and tall scripts take room that only the finished layout shows.
		if lines := r.title.Lines() + r.text.Lines(); l.size.Y <= t.Area.Y || lines <= 1 || options.MaxLines == 1 {
			l.size.Y = min(l.size.Y, t.Area.Y)
			return l
		}
		options.MaxLines--
	}
}

// setText shapes the title and the text within the options' limits, and returns
// the direction of the toast.
func (r *Renderer) setText(c *Content, options textlayout.Options) (rtl bool) {
	titleOptions := options
	titleOptions.Emphasis = richtext.Bold
	if c.Text != "" {
		titleOptions.MaxLines = max(1, min(maxTitleLines, options.MaxLines-1))
	}
	r.title.Set(r.fonts, c.Title, nil, titleOptions)
	// The text always gets a line: a title alone may not say what happened.
	options.MaxLines = max(1, options.MaxLines-r.title.Lines())
	options.RTL = r.title.RTL()
	r.text.Set(r.fonts, c.Text, c.Spans, options)
	if rtl, found := r.title.Direction(); found {
		return rtl
	}
	if rtl = r.text.RTL(); rtl != titleOptions.RTL {
		titleOptions.RTL = rtl
		r.title.Set(r.fonts, c.Title, nil, titleOptions)
	}
	return rtl
}

// columnWidth settles the wrapping, and returns the width that text and bar need.
func (r *Renderer) columnWidth(c *Content, m theme.Metrics, t Target, w row, options textlayout.Options) int {
	switch {
	case c.HasProgress:
		least := scale(t.Scale).device(progressWidth) - w.around()
		return min(max(least, r.steady.of(r, c, m.Font, options), r.title.Width(), r.text.Width()), options.Width)
	case !t.FillX:
		r.title.Balance(0)
		r.text.Balance(r.title.Width())
	}
	return min(max(r.title.Width(), r.text.Width()), options.Width)
}

func (r *Renderer) arrange(c *Content, m theme.Metrics, t Target, w row, options textlayout.Options) layout {
	s := scale(t.Scale)
	l := layout{rtl: r.setText(c, options)}
	lines := r.title.Lines() + r.text.Lines()
	column := r.columnWidth(c, m, t, w, options)
	if column == 0 && w.icon > 0 {
		// An icon alone sits in a circle.
		w = row{before: s.device(m.PaddingY), icon: w.icon, after: s.device(m.PaddingY)}
	}
	lineHeight := textlayout.LineHeight(options.Size)
	// Whatever a one-line toast holds, it has one height and is no narrower than a circle.
	leastHeight := s.logical(max(lineHeight, w.icon)) + 2*m.PaddingY
	l.size.X = min(max(s.logical(w.around()+column), t.MinWidth, leastHeight), t.Area.X)
	if t.FillX {
		l.size.X = t.Area.X
	}
	width := s.device(l.size.X)
	if c.HasProgress {
		column = max(0, width-w.around())
	}

	titleHeight := r.title.Place(column)
	height := titleHeight + r.text.Place(column)
	barTop, bar := 0, s.device(loneBarHeight)
	switch {
	case c.HasProgress && lines > 0:
		barTop, bar = height+s.device(barAbove), s.device(barHeight)
		height = barTop + bar + s.device(barBelow)
	case c.HasProgress:
		height = bar
	}
	l.size.Y = max(leastHeight, s.logical(height)+2*m.PaddingY)
	if lines > 2 {
		l.size.Y += 2 * min(tallPadding, m.PaddingY)
	}
	if t.FillY {
		l.size.Y = max(l.size.Y, t.Area.Y)
	}

	// Spare room goes to both sides, so content stays centred in a stretched body.
	iconX := w.before + (width-w.around()-column)/2
	columnX := iconX + w.icon + w.gap
	if l.rtl {
		iconX, columnX = width-iconX-w.icon, width-columnX-column
	}
	bodyHeight := s.device(min(l.size.Y, t.Area.Y))
	top := (bodyHeight - height) / 2
	l.icon = image.Rect(0, 0, w.icon, w.icon).Add(image.Pt(iconX, (bodyHeight-w.icon)/2))
	l.title, l.text = image.Pt(columnX, top), image.Pt(columnX, top+titleHeight)
	l.bar = image.Rect(0, 0, column, bar).Add(image.Pt(columnX, top+barTop))
	return l
}
