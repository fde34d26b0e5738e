package presenter

import (
	"errors"
	"log/slog"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/screen/display"
)

// matchOutputs gives a toast a window on each output that it should be on now.
func (p *Presenter) matchOutputs(t *toast) error {
	wanted := p.outputsFor(t.content.Output.Or(p.scene.Look.Config.Defaults.Output.Value))
	p.closeSurfaces(t, func(s *surface) bool {
		_, present := s.window.Screen()
		return !present || !slices.Contains(wanted, s.output)
	})
	for _, output := range wanted {
		if t.leaving || slices.ContainsFunc(t.surfaces, func(s *surface) bool { return s.output == output }) {
			continue
		}
		window, err := p.Backend.Open(output)
		if errors.Is(err, display.ErrNoOutput) {
			continue
		}
		if err != nil {
			return err
		}
		t.surfaces = append(t.surfaces, &surface{output: output, window: window})
	}
	return nil
}

// outputsFor turns the value of the output option into the outputs to open.
func (p *Presenter) outputsFor(choice string) []string {
	if choice == model.Focused {
		return []string{display.Focused}
	}
	outputs := p.Backend.Outputs()
	switch {
	case choice == model.All || len(outputs) == 0:
		return outputs
	case choice == model.Primary:
		return outputs[:1]
	case slices.Contains(outputs, choice):
		return []string{choice}
	}
	p.warnOnce("no such output; using the default", choice, slog.String("outputs", strings.Join(outputs, " ")))
	if fallback := p.scene.Look.Config.Defaults.Output.Value; fallback != choice {
		return p.outputsFor(fallback)
	}
	return []string{display.Focused}
}
