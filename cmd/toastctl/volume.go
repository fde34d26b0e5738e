package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/internal/keys"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/toast"
)

func volumeCommand() *cobra.Command {
	return audioCommand("volume", "Change the volume and show it", keys.Audio{})
}

func micCommand() *cobra.Command {
	return audioCommand("mic", "Mute the microphone or change its level, and show it", keys.Audio{Microphone: true})
}

func audioCommand(name, short string, audio keys.Audio) *cobra.Command {
	cmd := &cobra.Command{
		Use:               name + " [up | down | N | +N | -N | mute | unmute | toggle]",
		Short:             short,
		Example:           fmt.Sprintf("  toastctl %[1]s up\n  toastctl %[1]s toggle --layout hud\n  toastctl %[1]s --watch", name),
		Args:              atMostOneArgument,
		ValidArgsFunction: oneOf("up", "down", "mute", "unmute", "toggle"),
	}
	step := addStepFlag(cmd)
	most := addPercentFlag(cmd, "max", "go no higher than this `percent`", percentFlag{percent: 100, least: 1, most: value.MaxLevel})
	cmd.Flags().StringVar(&audio.Device, "device", "", "a `name` from the sound server, in place of the default device")
	watches := cmd.Flags().Bool("watch", false, "keep running, and show the changes that are made elsewhere")
	return asKeyCommand(cmd, func(ctx context.Context, k key) error {
		if *watches {
			return k.watchAudio(ctx, audio)
		}
		change, err := k.change(step.percent)
		if err != nil {
			return err
		}
		return k.press(ctx,
			func() (keys.Reading, error) { return audio.Change(change, most.percent) },
			func(reading keys.Reading) look { return audioLook(audio, reading, false) })
	})
}

func (k key) watchAudio(ctx context.Context, audio keys.Audio) error {
	if len(k.args) > 0 {
		return badUsage("got both %s and --watch, want one of them", value.Quote(k.args[0]))
	}
	warnOfLimitedFlags(ctx, k.session, k.flags)
	return keys.Watcher{
		Audio: audio, Turns: k.turns,
		Waiting: func(err error) { warn(fmt.Errorf("waiting: %w", err)) },
		Changed: func(outcome keys.Outcome, isNewDevice bool) error {
			err := k.show(ctx, outcome, audioLook(audio, outcome.Reading, isNewDevice))
			// A bad flag would fail every time, but the daemon may come back.
			if err == nil || errors.Is(err, toast.ErrInvalidArgs) {
				return err
			}
			warn(err)
			return nil
		},
	}.Run()
}

// audioLook names the device where it may not be the one that the user expects.
func audioLook(audio keys.Audio, reading keys.Reading, isNewDevice bool) look {
	text, icons := "Volume", "audio-volume"
	if audio.Microphone {
		text, icons = "Microphone", "microphone-sensitivity"
	}
	if isNewDevice || audio.Device != "" {
		text = cmp.Or(reading.Description, reading.Device)
	}
	icon := levelIcon(icons, reading.Percent)
	if reading.Muted || reading.Percent == 0 {
		icon = toast.WithIcon(icons + "-muted-symbolic")
	}
	if reading.Muted {
		text += " muted"
	}
	return look{text: text, icon: icon, hasBar: true}
}
