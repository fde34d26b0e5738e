// Command nowplaying shows a toast that it draws itself: a music player's card,
// whose clock runs for a few seconds.
//
//	nowplaying [-title TITLE] [-artist ARTIST]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"time"

	"github.com/toastd/toastd/toast"
)

const playFor = 4 * time.Second

func main() {
	playing := track{position: 112 * time.Second, length: 303 * time.Second}
	flag.StringVar(&playing.title, "title", "Clair de lune", "the track")
	flag.StringVar(&playing.artist, "artist", "Claude Debussy", "who it is by")
	flag.Parse()
	if err := play(context.Background(), playing); err != nil {
		log.Fatal(err)
	}
}

func play(ctx context.Context, playing track) error {
	card, err := newCard()
	if err != nil {
		return err
	}
	// With a view, the text is what a screen reader says. The toast is owned, so
	// it goes at once if this program is killed.
	t := toast.MakeText(fmt.Sprintf("Now playing: %s by %s", playing.title, playing.artist), toast.Short,
		toast.WithViewScale(scale), toast.WithGravity(toast.Top|toast.End))
	ended := make(chan toast.Reason, 1)
	t.OnHidden(func(reason toast.Reason) {
		select {
		case ended <- reason:
		default:
		}
	})

	for end := playing.position + playFor; playing.position < end; playing.position += time.Second {
		// Showing it again updates it in place.
		t.SetView(card.draw(playing))
		if err := t.Show(ctx); err != nil {
			return err
		}
		select {
		case <-ended: // Dismissed, say: another Show would bring it back.
			return nil
		case <-time.After(time.Second):
		}
	}
	_, err = t.Wait(ctx)
	return err
}
