package presenter

import "github.com/toastd/toastd/render"

// minWidthFor says how narrow a surface may become in its next drawing.
func (s *surface) minWidthFor(next drawing) int {
	before := s.drawn
	switch {
	case before.look != next.look || before.screen != next.screen,
		before.content.Placement != next.content.Placement,
		before.content.Progress.Set != next.content.Progress.Set:
		return 0
	case before.content != next.content && next.content.Progress.Set && s.picture.Stretches:
		// A job's toast grows with its text but never shrinks back, so it does not jitter.
		return s.picture.Body.Dx()
	}
	return s.minWidth
}

// matchWidths lines a toast up with the rest of its stack.
func (p *Presenter) matchWidths(t *toast) error {
	for _, s := range t.surfaces {
		if !s.hasPicture() || !s.picture.Stretches || t.loading || t.leaving {
			continue
		}
		s.column = p.columnFor(t, s)
		if err := p.redraw(t, s, s.drawn); err != nil {
			return err
		}
	}
	return nil
}

// isBeingRead reports whether a surface's words must stay where they are. They
// may move while it fades in, and with an update.
func (p *Presenter) isBeingRead(t *toast, s *surface) bool {
	now, before := s.drawn, s.shown.drawing
	return s.presented && !t.presence.isMoving(p.now) && now.content == before.content && now.look == before.look && now.screen == before.screen
}

// columnFor gives the toasts of a stack one width and one alignment. A newcomer
// takes the width that is there, if it fits. If not, the frames of the others
// widen around their words, and it aligns its own as theirs then seem to be.
func (p *Presenter) columnFor(t *toast, s *surface) render.Column {
	look := p.scene.Look
	if s.position.AtSide() && look.Config.MaxVisible > 1 {
		// Room is kept there for a stack, so it has its full width from the start.
		return render.Column{Width: look.Config.MetricsOn(look.Desktop).MaxWidth}
	}
	var read, free []*surface
	for _, other := range p.toasts {
		for _, member := range other.surfaces {
			switch {
			case other.leaving || !member.hasPicture() || !member.picture.Stretches || !member.sharesStackWith(s) || member.crowded && member != s:
			case p.isBeingRead(other, member):
				read = append(read, member)
			default:
				free = append(free, member)
			}
		}
	}
	if len(read) == 0 && len(free) == 1 {
		return render.Column{}
	}

	given := 0
	for _, member := range read {
		given = max(given, member.picture.Body.Dx())
	}
	width := given
	for _, member := range free {
		if asks := member.picture.Widths; asks.Least > given {
			width = max(width, asks.Own)
		}
	}
	if p.isBeingRead(t, s) {
		column := s.column
		if width > s.picture.Body.Dx() {
			column.Widened, column.Anchor = width, s.position.Anchor()
		}
		return column
	}
	column := render.Column{Width: width, Anchor: s.position.Anchor()}
	for _, member := range read {
		column.Leans = column.Leans || member.column.Leans || member.column.Widened > 0 || member.picture.Body.Dx() < width
	}
	return column
}
