package x11

import (
	"image"
	"strings"
	"testing"
)

func TestResamplingOfASecondMonitor(t *testing.T) {
	fullHD := image.Pt(1920, 1080)
	for name, test := range map[string]struct {
		// The compositor puts the monitor at outputLeft, and Xwayland gives it seen.
		outputLeft int
		seen       monitor
		scale      float64
		want       string
	}{
		"not resized":          {1920, monitor{name: "DP-2", bounds: image.Rect(1920, 0, 3840, 1080)}, 1, ""},
		"a pixel off":          {1097, monitor{name: "DP-2", bounds: image.Rect(1919, 0, 3838, 1080)}, 1.75, ""},
		"unknown to Wayland":   {1920, monitor{name: "virtual", bounds: image.Rect(500, 0, 1140, 480)}, 1, ""},
		"an old Xwayland":      {1280, monitor{name: "XWAYLAND1", bounds: image.Rect(1280, 0, 2560, 720)}, 1, "stretches X11 windows from scale 1 to scale 1.5"},
		"rotated":              {1280, monitor{name: "DP-2", bounds: image.Rect(1280, 0, 2000, 1280)}, 1, "stretches X11 windows from scale 1 to scale 1.5"},
		"GNOME's native scale": {1280, monitor{name: "DP-2", bounds: image.Rect(2560, 0, 5120, 1440)}, 2, "shrinks X11 windows from scale 2 to scale 1.5"},
	} {
		outputs := []*waylandOutput{
			{name: "DP-1", pixels: image.Pt(1366, 768)},
			{name: "DP-2", origin: image.Pt(test.outputLeft, 0), pixels: fullHD},
		}
		test.seen.resampling = findResampling(test.seen, outputs)
		d := desktop{scale: test.scale, monitors: []monitor{{name: "DP-1"}, test.seen}}
		if got, limited := d.sharpTextLimitation(); limited != (test.want != "") || !strings.Contains(got.Detail, test.want) {
			t.Errorf("%s: the limitation is %q, want %q", name, got.Detail, test.want)
		}
	}
}

func TestFixForBlurredTextIsOneThatThisGNOMEHas(t *testing.T) {
	for version, want := range map[int]string{
		46: "fractional scaling", 47: "xwayland-native-scaling", 49: "xwayland-native-scaling", 50: "xwayland-scaling-factor`",
	} {
		d := desktop{scale: 1, monitors: []monitor{{resampling: 1.5}}, manager: windowManager{mutterVersion: version}}
		if got, _ := d.sharpTextLimitation(); !strings.HasSuffix(got.Fix, want) {
			t.Errorf("GNOME %d: the fix is %q, want it to end in %q", version, got.Fix, want)
		}
	}
}
