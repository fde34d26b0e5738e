// Command nowplaying shows a music player's card, whose clock runs for a few seconds.
package main

import (
	"context"
	_ "embed"
	"fmt"
	"log"
	"time"

	"github.com/toastd/toastd/toast"
	"github.com/toastd/toastd/toast/layout"
)

//go:embed cover.svg
var cover []byte

var card = layout.Row(
	layout.Picture(layout.Icon).Size(80).Cover().Radius(12),
	layout.Column(
		layout.Text("{title}").Bold().Lines(1),
		layout.Text("{text}").Color(layout.Muted).Lines(1),
		layout.Space(10),
		layout.Row(
			layout.Bar(layout.Progress).Thickness(4),
			layout.Text("{clock}").TextPercent(80).Color(layout.Muted),
		),
	),
).Width(340).Gap(14).PaddingSides(12, 20, 12, 12)

func main() {
	if err := play(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func play(ctx context.Context) error {
	const length = 303 // seconds
	// The toast is owned, so it goes as soon as this program ends.
	t := toast.MakeText("Claude Debussy", toast.Short, toast.WithTitle("Clair de lune"),
		toast.WithIconBytes(cover), toast.WithLayout(card.Layout()), toast.WithGravity(toast.Top|toast.End))
	// Once it is dismissed, another Show would bring it back.
	playing, stop := context.WithCancel(ctx)
	defer stop()
	t.OnHidden(func(toast.Reason) { stop() })

	for second := 112; second < 118 && playing.Err() == nil; second++ {
		t.SetProgress(100 * second / length)
		t.SetField("clock", fmt.Sprintf("%d:%02d", second/60, second%60))
		if err := t.Show(ctx); err != nil {
			return err
		}
		select {
		case <-playing.Done():
		case <-time.After(time.Second):
		}
	}
	return nil
}
