package presenter

import (
	"slices"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/scene"
)

// A toast is one that is on screen, or on its way there or off: a surface on each of its outputs.
type toast struct {
	scene.Toast
	// content lags behind Toast.Content while it is loading: waiting for images or
	// for its drawing. Otherwise a stream of updates could keep all from being drawn.
	content  *model.Content
	loading  bool
	surfaces []*surface

	// presence goes from 0 to 1 as the toast fades in, and back as it leaves.
	presence tween
	// level is where its bar stands.
	level tween

	// appeared is whether it has been given a place on screen.
	appeared bool
	leaving  bool
	reported report
}

// report is what the Reporter was last told of a toast.
type report uint8

const (
	unreported report = iota
	reportedDrawn
	reportedCrowded
	reportedAbandoned
)

func (t *toast) isUrgent() bool { return t.Content.Priority.Or(model.Normal) == model.High }

func (t *toast) canFade() bool {
	return slices.ContainsFunc(t.surfaces, func(s *surface) bool { return s.presented && s.fades() })
}

// matchScene takes up the toasts of the scene, and sees the others off.
func (p *Presenter) matchScene() {
	for _, t := range p.toasts {
		inScene := slices.ContainsFunc(p.scene.Toasts, func(latest scene.Toast) bool { return latest.ID == t.ID })
		if !inScene && !t.leaving {
			t.leaving = true
			t.presence.moveTo(p.now, 0, p.animation())
		}
	}
	for _, latest := range p.scene.Toasts {
		t := p.toastFor(latest.ID)
		if t.Offer != latest.Offer || t.reported == reportedAbandoned && t.Content != latest.Content {
			t.reported = unreported
		}
		t.Toast = latest
	}
	for _, t := range p.toasts {
		if t.leaving && !p.keepsFading(t) {
			p.closeSurfaces(t, everySurface)
		}
	}
	p.toasts = slices.DeleteFunc(p.toasts, func(t *toast) bool { return t.leaving && len(t.surfaces) == 0 })
	// Earlier toasts get their room first, so none that is on screen makes way for a newcomer.
	var fullLanes []model.Lane
	for _, t := range p.toasts {
		if t.reported == reportedCrowded {
			fullLanes = append(fullLanes, t.Content.Lane.Value)
		}
	}
	slices.SortStableFunc(p.toasts, func(a, b *toast) int { return a.claimToRoom(fullLanes) - b.claimToRoom(fullLanes) })
}

func (p *Presenter) toastFor(id model.ID) *toast {
	for _, t := range p.toasts {
		if t.ID == id && !t.leaving {
			return t
		}
	}
	t := &toast{}
	t.ID = id
	p.toasts = append(p.toasts, t)
	return t
}

// keepsFading reports whether a toast that is leaving stays for another frame.
// The next toast of its lane does not wait for a fade, nor show through one.
func (p *Presenter) keepsFading(t *toast) bool {
	hasSuccessor := slices.ContainsFunc(p.toasts, func(other *toast) bool {
		return other.Content.Lane == t.Content.Lane && !other.leaving && !other.appeared
	})
	return !hasSuccessor && !p.scene.Obscured && t.canFade() && t.presence.isMoving(p.now)
}

// claimToRoom is lower for a toast that gets its room sooner. One that is only
// slow to draw keeps its place in the order of the offers.
func (t *toast) claimToRoom(fullLanes []model.Lane) int {
	waitsForRoom := t.reported == reportedCrowded || !t.appeared && slices.Contains(fullLanes, t.Content.Lane.Value)
	switch {
	case !waitsForRoom:
		return 0
	case t.isUrgent():
		return 1
	}
	return 2
}

// takeLatestContent catches up with the scene, and sends the bar towards its new level.
func (p *Presenter) takeLatestContent(t *toast) {
	if t.loading || t.content == t.Content {
		return
	}
	level := float64(t.Content.Progress.Value)
	switch hasBarOnScreen := t.appeared && t.content.Progress.Set; {
	case !hasBarOnScreen || !t.Content.Progress.Set:
		t.level = restingAt(level)
	case level != t.level.to:
		t.level.moveTo(p.now, level, p.animation())
	}
	t.content = t.Content
}

// reportToast tells the Reporter when a toast comes on screen, or finds no room there.
func (p *Presenter) reportToast(t *toast) {
	hasRoom := slices.ContainsFunc(t.surfaces, func(s *surface) bool { return !s.crowded })
	onScreen := slices.ContainsFunc(t.surfaces, func(s *surface) bool { return s.presented && !s.crowded })
	switch {
	case t.leaving:
	case onScreen && t.reported != reportedDrawn:
		t.reported = reportedDrawn
		p.reporter.Drawn(t.Toast)
	case !hasRoom && t.reported != reportedCrowded:
		t.reported = reportedCrowded
		p.reporter.Crowded(t.Toast)
	}
}

// handleFailure ends a toast that could not be drawn or shown.
func (p *Presenter) handleFailure(t *toast, err error) {
	if t.content != t.Content {
		// What failed has been replaced by an update, which gets its own try.
		t.loading = false
		p.requestPass()
		return
	}
	select {
	case <-p.Backend.Done(): // The toast is not at fault, and ends with the daemon.
	default:
		p.Log.Error("cannot show a toast", "id", t.ID, "error", err)
		p.abandon(t, model.Failed)
	}
}

func (p *Presenter) abandon(t *toast, reason model.Reason) {
	p.closeSurfaces(t, everySurface)
	t.reported = reportedAbandoned
	t.loading = false
	p.reporter.Abandoned(t.Toast, reason)
}
