package presenter

import (
	"errors"
	"log/slog"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/screen/display"
)

// matchOutputs gives a card a window on each output that it should be on now.
func (p *Presenter) matchOutputs(c *card) error {
	wanted := p.outputsFor(c.content.Output.Or(p.scene.Look.Config.Defaults.Output.Value))
	p.closeSurfaces(c, func(s *surface) bool {
		_, present := s.window.Screen()
		return !present || !slices.Contains(wanted, s.output)
	})
	for _, output := range wanted {
		if c.leaving || slices.ContainsFunc(c.surfaces, func(s *surface) bool { return s.output == output }) {
			continue
		}
		window, err := p.Backend.Open(output)
		if errors.Is(err, display.ErrNoOutput) {
			continue
		}
		if err != nil {
			return err
		}
		c.surfaces = append(c.surfaces, p.newSurface(window, output))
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
