package manager

import (
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/value"
)

// someRules is a config with rules of the usual kinds, none of which matches
// the benchmark's toast, so that each is tried in full.
func someRules(count int) string {
	kinds := []string{
		"app = 'app%d'\ndrop = true",
		"app = 'org.example%d.*'\nset.gravity = 'top'",
		"app = 'chat%d'\ntext = '(?i)urgent'\nset.priority = 'high'",
		"text = 'Build %d failed'\nset.style = 'error'",
		"text = '(?i)battery|power %d'\nset.style = 'warning'",
	}
	var toml strings.Builder
	for i := range count {
		fmt.Fprintf(&toml, "[[rules]]\n"+kinds[i%len(kinds)]+"\n", i)
	}
	return toml.String()
}

func benchmarkUpdates(b *testing.B, toml string, waiting int, texts ...string) {
	m := New(loadConfig(b, "[queue]\nmax_total = 100000\nmax_per_app = 100000\n"+toml), func(scene.Scene) {}, slog.New(slog.DiscardHandler))
	defer m.Close()
	send := func(r *model.Request) (id model.ID) {
		var err error
		m.Do(func(s *State) { id, err = s.Enqueue(r) })
		if err != nil {
			b.Fatal(err)
		}
		return id
	}
	update := func(percent int) model.ID {
		r := message("copy", "job", value.Long)
		r.Content.Text = texts[percent%len(texts)]
		r.Content.Progress = value.Some(percent)
		return send(r)
	}
	for i := range waiting {
		send(message("other", fmt.Sprint(i), value.Short))
	}
	m.Drawn(scene.Toast{ID: update(0), Offer: m.state.Get(update(0)).Offer})
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		update(i % 100)
	}
}

// BenchmarkUpdateWithRules compares no rules, the usual number and ten times that.
func BenchmarkUpdateWithRules(b *testing.B) {
	for _, rules := range []int{0, 10, 100} {
		toml := someRules(rules)
		b.Run(fmt.Sprint(rules, "/same text"), func(b *testing.B) { benchmarkUpdates(b, toml, 0, "Copying holiday.iso") })
		b.Run(fmt.Sprint(rules, "/new text"), func(b *testing.B) { benchmarkUpdates(b, toml, 0, "Copying holiday.iso", "Copying wedding.iso") })
	}
}

func BenchmarkUpdateWithToastsWaiting(b *testing.B) {
	for _, waiting := range []int{10, 1000, 50_000} {
		b.Run(fmt.Sprint(waiting), func(b *testing.B) { benchmarkUpdates(b, "", waiting, "Copying") })
	}
}
