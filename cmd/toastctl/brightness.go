package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/internal/keys"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/toast"
)

func brightnessCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:               "brightness [up | down | N | +N | -N]",
		Short:             "Change the screen's or the keyboard's brightness and show it",
		Example:           "  toastctl brightness up\n  toastctl brightness down --device '*kbd_backlight'",
		Args:              atMostOneArgument,
		ValidArgsFunction: oneOf("up", "down"),
	}
	step := addStepFlag(cmd)
	least := addPercentFlag(cmd, "min", "go no lower than this `percent`; unless it is given, a keyboard's light can go off", percentFlag{percent: 1, most: 100})
	device := cmd.Flags().String("device", "", "the `name` of a backlight or LED, where * matches anything")
	return asKeyCommand(cmd, func(ctx context.Context, k key) error {
		change, err := k.change(step.percent)
		if err != nil {
			return err
		}
		if change.Action == keys.Mute || change.Action == keys.Unmute || change.Action == keys.ToggleMute {
			return badUsage("got %s, but a light has no mute: want up, down, a level or a step", value.Quote(k.args[0]))
		}
		light, err := keys.SystemLights.Find(*device)
		if err != nil {
			return err
		}
		if !light.IsPanel() && !k.flags.Changed("min") {
			least.percent = 0
		}
		return k.press(ctx,
			func() (keys.Reading, error) { return light.Change(change, least.percent) },
			func(reading keys.Reading) look { return lightLook(light, reading) })
	})
}

func lightLook(light keys.Light, reading keys.Reading) look {
	l := look{text: "Brightness", icon: levelIcon("display-brightness", reading.Percent), hasBar: true}
	if strings.Contains(reading.Device, "kbd_backlight") {
		l.text, l.icon = "Keyboard light", toast.WithIcon("keyboard-brightness-symbolic")
	} else if !light.IsPanel() {
		l.text = reading.Device
	}
	return l
}

// capsLockIcon has a place for its fill. Few themes have such an icon, and the
// class gives this one the colour of theirs.
const capsLockIcon = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
<path class="ColorScheme-Text" fill="%s" stroke="currentColor" stroke-width="2" stroke-linejoin="round"
 d="M12 2.5 3 12h5v3h8v-3h5zM8 18.5h8V22H8z"/></svg>`

func capsLockCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "caps-lock", Short: "Show whether Caps Lock is on", Args: cobra.NoArgs}
	return asKeyCommand(cmd, func(ctx context.Context, k key) error {
		return k.press(ctx, keys.SystemLights.CapsLock, func(reading keys.Reading) look {
			text, fill := "Caps Lock off", "none"
			if reading.Percent > 0 {
				text, fill = "Caps Lock on", "currentColor"
			}
			return look{text: text, icon: toast.WithIconBytes(fmt.Appendf(nil, capsLockIcon, fill))}
		})
	})
}
