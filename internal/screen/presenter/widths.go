package presenter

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

// matchWidths widens a toast to line up with the rest of its stack.
func (p *Presenter) matchWidths(t *toast) error {
	for _, s := range t.surfaces {
		if !s.hasPicture() || !s.picture.Stretches || t.loading || t.leaving {
			continue
		}
		if width := p.tidyWidth(t, s); width > s.picture.Body.Dx() {
			s.minWidth = width
			if err := p.redraw(t, s, s.drawn); err != nil {
				return err
			}
		}
	}
	return nil
}

// tidyWidth is the width at which a surface matches its stack. Words that are
// being read must not move, which limits when a toast on screen may widen.
func (p *Presenter) tidyWidth(t *toast, s *surface) (width int) {
	look := p.scene.Look
	if s.position.AtSide() && look.Config.MaxVisible > 1 {
		// At a side, widening moves the words. So a column has its full width from the start.
		return look.Config.MetricsOn(look.Desktop).MaxWidth
	}
	isUpdated := s.drawn.content != s.shown.drawing.content
	// Without a bar, the content stays centred as the frame grows around it.
	staysPut := !s.position.AtSide() && !t.content.Progress.Set
	for _, other := range p.toasts {
		mayMatch := !s.presented || other.Content.Lane == t.Content.Lane && (isUpdated || staysPut)
		if !mayMatch || other.leaving {
			continue
		}
		for _, neighbour := range other.surfaces {
			if neighbour.hasPicture() && neighbour.picture.Stretches && !neighbour.crowded && neighbour.sharesStackWith(s) {
				width = max(width, neighbour.picture.Body.Dx())
			}
		}
	}
	return width
}
