package toast_test

import (
	"image"
	"image/color"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

var (
	red   = color.RGBA{0xff, 0, 0, 0xff}
	green = color.RGBA{0, 0xff, 0, 0xff}
)

func (r *rig) awaitColor(fill color.RGBA, want image.Rectangle) {
	r.t.Helper()
	testdesk.Eventually(r.t, "a picture at "+want.String(), func() bool { return testdesk.ColorBounds(r.Screenshot(), fill) == want })
}

func (r *rig) awaitSome(fill color.RGBA) {
	r.t.Helper()
	testdesk.Eventually(r.t, "a colour to show", func() bool { return !testdesk.ColorBounds(r.Screenshot(), fill).Empty() })
}

func TestViewAndPlacementReachTheScreen(t *testing.T) {
	r := newRig(t)
	view := r.client.MakeText("a red box", forever, toast.WithOutput(toast.PrimaryOutput), toast.WithKeepScreenOn(true))
	view.SetView(testdesk.Solid(image.Pt(100, 40), red))
	for _, step := range []struct {
		change func()
		want   image.Rectangle
	}{
		{func() { view.SetGravity(toast.Top|toast.Left, 10, 20) }, image.Rect(10, 20, 110, 60)},
		{func() { view.SetMargin(0.25, 0.5) }, image.Rect(330, 380, 430, 420)},
		{func() { view.SetMargin(0, 0); view.SetGravity(toast.Center, 0, 0) }, image.Rect(590, 340, 690, 380)},
		{func() {
			view.Set(toast.WithGravity(toast.Bottom|toast.Start), toast.WithDirection(toast.RightToLeft), toast.WithViewScale(2))
		}, image.Rect(1230, 700, 1280, 720)},
	} {
		step.change()
		r.must(view.Show(r.ctx))
		r.awaitColor(red, step.want)
	}
	testdesk.Eventually(t, "the screen to be kept on", r.ScreenSaverSuspended)

	view.SetView(nil)
	view.Set(toast.Without("view-scale"), toast.WithBackground(green), toast.WithForeground(red), toast.WithProgress(100))
	r.must(view.Show(r.ctx))
	r.awaitSome(green)
	r.awaitSome(red)
}

func TestImagesComeFromMemoryOrAnyPath(t *testing.T) {
	r := newDesktop(t)
	r.startDaemon()
	picture := testdesk.Solid(image.Pt(24, 24), red)
	encoded := testdesk.EncodePNG(picture)
	t.Chdir(t.TempDir())
	const notUTF8 = "caf\xe9 100%.png"
	testdesk.SavePNG(t, "red.png", picture)
	testdesk.SavePNG(t, notUTF8, picture)
	for _, option := range []toast.Option{
		toast.WithIconImage(picture), toast.WithIconBytes(encoded), toast.WithIcon("./red.png"), toast.WithOption("ICON", "./red.png"),
		toast.WithViewBytes(encoded), toast.WithViewFile("red.png"), toast.WithOption("view", notUTF8),
	} {
		shown := r.show("red", option)
		r.awaitSome(red)
		r.must(shown.Cancel(r.ctx))
		r.AwaitToasts(0)
	}
	_, err := r.client.Show(r.ctx, "empty", toast.WithView(image.NewRGBA(image.Rectangle{})))
	wantError(t, err, toast.ErrInvalidArgs, `option "view"`)
}

func TestStrayBytesDoNotLoseTheText(t *testing.T) {
	r := newRig(t)
	r.show("caf\xe9\x00.txt", toast.WithTitle("\xff"))
	if got := r.queued()[0]; got.Text != "caf��.txt" || got.Title != "�" {
		t.Errorf("got %+v", got)
	}
}
