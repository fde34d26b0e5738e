package toast_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"log"
	"time"

	"github.com/toastd/toastd/toast"
)

// A toast from Show stays after the program has exited.
func Example() {
	if err := toast.Show(context.Background(), "Saved"); err != nil {
		log.Fatal(err)
	}
}

func ExampleShow() {
	if err := toast.Show(context.Background(), "Backup finished", toast.WithStyle(toast.Success)); err != nil {
		log.Fatal(err)
	}
}

func ExampleMakeText() {
	ctx := context.Background()
	t := toast.MakeText("Uploading", toast.Long)
	for percent := 0; percent <= 100; percent += 10 {
		t.SetProgress(percent)
		if err := t.Show(ctx); err != nil {
			log.Fatal(err)
		}
	}
	t.SetText("Uploaded")
	t.SetDuration(500 * time.Millisecond)
	if err := t.Show(ctx); err != nil {
		log.Fatal(err)
	}
	// The toast is owned, so it would go if the program ended now.
	fmt.Println(t.Wait(ctx))
}

func ExampleStartProgress() {
	ctx := context.Background()
	// Even after an error the bar can be used, so the job need not care.
	bar, _ := toast.StartProgress(ctx, "Sorting photos", toast.Fallback())
	for percent := range 101 {
		bar.Set(percent)
	}
	if err := bar.Done(ctx, nil); err != nil {
		log.Print(err)
	}
}

func ExampleToast_SetView() {
	swatch := image.NewRGBA(image.Rect(0, 0, 96, 96))
	draw.Draw(swatch, swatch.Bounds(), image.NewUniform(color.RGBA{0xff, 0x7f, 0x50, 0xff}), image.Point{}, draw.Src)

	t := toast.MakeText("Picked the colour coral", toast.Short, toast.Detached())
	t.SetView(swatch)
	t.SetGravity(toast.Top|toast.End, 24, 24)
	if err := t.Show(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func ExampleClient_Show() {
	client := toast.NewClient("volume")
	defer client.Close()
	_, err := client.Show(context.Background(), "Volume",
		toast.WithToken("level"), toast.WithProgress(70), toast.WithPriority(toast.High))
	if err != nil && !errors.Is(err, toast.ErrBlocked) {
		log.Print(err)
	}
}
