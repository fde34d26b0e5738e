package wayland

import (
	"fmt"
	"slices"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

func (b *backend) Limitations() []display.Limitation { return slices.Clone(*b.limitations.Load()) }

// updateLimitations prepares the answer to Limitations, which may not wait for mu.
func (b *backend) updateLimitations() {
	var all []display.Limitation
	add := func(feature display.Feature, detail, fix string) {
		all = append(all, display.Limitation{Feature: feature, Detail: detail, Fix: fix})
	}
	// river 0.4.8 has the protocol, but never sets a window's fullscreen state in it.
	if !b.isOffered(wlwire.ToplevelManager, wlwire.ToplevelFullscreenSince) || b.isOffered(wlwire.RiverWindowManager, 1) {
		add(display.FeatureFullscreen, "this compositor does not say which window is fullscreen, so toasts show over it", "")
	}
	if !b.isOffered(wlwire.LockNotifier, 1) {
		add(display.FeatureLock, "this compositor does not say when the screen is locked, so "+b.fateWhileLocked(),
			"set logind's LockedHint while the locker runs")
	}
	if !b.canTellIdle() {
		add(display.FeatureIdle, "this compositor does not say when you are away, so toasts do not wait for you", "")
	} else if b.isOffered(wlwire.HyprlandSurfaces, 1) || b.isOffered(wlwire.CosmicToplevels, 1) {
		// Firefox prefers org.freedesktop.ScreenSaver to an idle inhibitor. hypridle
		// and cosmic-idle serve that name, and as of Hyprland 0.56 and COSMIC 1.4
		// the compositor's idle timers know nothing of it.
		add(display.FeatureIdle, "this compositor counts you as away while you watch a film in Firefox, so notifications wait until your next input",
			"raise after_ms under [idle] in the config")
	}
	if b.idleInhibitors == 0 {
		add(display.FeatureKeepScreenOn, "this compositor has no idle inhibitors, so a toast cannot keep the screen on", "")
	}
	if b.quirks.workAreaIncludesPanels && b.xdgShell == 0 {
		add(display.FeaturePanels, "this compositor does not say where its panels are, so a toast may cover one", "")
	}
	if soft := b.findOutput(b.isResampled); soft != nil {
		add(display.FeatureSharpText,
			fmt.Sprintf("this compositor shrinks toasts from scale %d to %.3g on %s, which softens their text",
				soft.described.wholeScale, soft.exactScale(), soft.name),
			"use a whole scale, or a compositor with the fractional-scale protocol, such as sway 1.9")
	}
	b.limitations.Store(&all)
}

func (b *backend) fateWhileLocked() string {
	isKWin := b.isOffered(wlwire.PlasmaShell, 1)
	if isKWin || b.quirks.oldLayersCoverLocker || b.isOffered(wlwire.SessionLockManager, 1) {
		return "toasts run out unseen behind the locker"
	}
	return "toasts do not wait, and may show above the locker"
}

// isResampled reports whether an output has a scale that toasts cannot be drawn at.
func (b *backend) isResampled(o *output) bool {
	return o.usable && b.fractionalScales == 0 && o.exactScale() < float64(o.described.wholeScale)
}
