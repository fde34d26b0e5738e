package x11

import (
	"fmt"
	"slices"

	"github.com/toastd/toastd/internal/screen/display"
)

func (b *backend) Limitations() []display.Limitation { return slices.Clone(*b.limitations.Load()) }

func (b *backend) listLimitations() []display.Limitation {
	var list []display.Limitation
	add := func(feature display.Feature, detail, fix string) {
		list = append(list, display.Limitation{Feature: feature, Detail: detail, Fix: fix})
	}
	if !b.isXwayland {
		if b.idleCounter == 0 {
			add(display.FeatureIdle, "the X server does not say when you are away, so toasts run out unseen then", "enable its SYNC extension")
		}
		if !b.hasSuspend {
			add(display.FeatureKeepScreenOn, "the X server cannot hold off its screen saver, so keep-screen-on does nothing", "enable its MIT-SCREEN-SAVER extension")
		}
		return list
	}
	d := &b.desktop
	add(display.FeatureFullscreen, "Xwayland does not say when a Wayland window is fullscreen, so toasts show over it", "")
	add(display.FeatureLock, "Xwayland does not say when the screen is locked, so toasts run out unseen then", "")
	add(display.FeatureIdle, "Xwayland does not say when you are away, so toasts run out unseen then", "")
	add(display.FeatureKeepScreenOn, "Xwayland cannot hold off the screen saver, so keep-screen-on does nothing", "")
	if len(d.monitors) > 1 && !d.manager.isMutter() {
		add(display.FeatureOutput, "Xwayland does not say which monitor is in use, so a toast may go to another", "set output to primary, all or a monitor's name")
	}
	if d.published.whole.Empty() && len(d.published.perMonitor) == 0 {
		add(display.FeaturePanels, "the compositor does not tell X11 programs where its panels are, so a toast may overlap one", "move toasts with x and y")
	}
	if limitation, ok := d.sharpTextLimitation(); ok {
		list = append(list, limitation)
	}
	return list
}

// sharpTextLimitation says if the compositor resizes X11 windows. Stretching
// does more harm than shrinking, so it is the one reported if both happen.
func (d *desktop) sharpTextLimitation() (limitation display.Limitation, ok bool) {
	var resampling float64
	for _, m := range d.monitors {
		resampling = max(resampling, m.resampling)
	}
	limitation.Feature = display.FeatureSharpText
	scales := fmt.Sprintf("from scale %.3g to scale %.3g", d.scale, d.scale*resampling)
	switch {
	case resampling == 0:
		return display.Limitation{}, false
	case resampling < 1:
		limitation.Detail = "the compositor shrinks X11 windows " + scales + ", which softens the text of toasts"
		limitation.Fix = "give every monitor the same whole scale"
	default:
		limitation.Detail = "the compositor stretches X11 windows " + scales + ", so text in toasts is blurred"
		limitation.Fix = d.manager.fixForStretching()
	}
	return limitation, true
}

// fixForStretching is empty if none is known. Mutter's native scaling of Xwayland
// came as an experiment in 47, and is always on since 50:
// https://gitlab.gnome.org/GNOME/mutter/-/merge_requests/4877.
func (m windowManager) fixForStretching() string {
	switch {
	case m.mutterVersion >= 50:
		return "run `gsettings reset org.gnome.mutter.wayland xwayland-scaling-factor`"
	case m.mutterVersion >= 47:
		return "turn off fractional scaling, or turn on Mutter's experimental xwayland-native-scaling"
	case m.isMutter():
		return "turn off fractional scaling"
	}
	return ""
}
