package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/toast"
)

// optionFlag is a flag for the D-Bus option of its name. Its value goes to the
// daemon as a string, so that there is one parser and one set of messages.
type optionFlag struct {
	name, short, usage string
	// choices are for completion.
	choices []string
}

var priorities = []string{"low", "normal", "high"}

var optionFlags = []optionFlag{
	{"title", "T", "a bold first `line`", nil},
	{"icon", "i", "an icon's theme `name`, or a file", nil},
	{"progress", "p", "a bar filled to this `percent`", nil},
	{"style", "s", "info, success, warning, error or a `name` from the config", []string{"info", "success", "warning", "error"}},
	{"background", "", "`colour` of the toast: #rgb, #rrggbb or #rrggbbaa", nil},
	{"foreground", "", "`colour` of the text", nil},
	{"view", "", "show exactly this image `file`", nil},
	{"view-scale", "", "the view's `pixels` to a logical pixel", nil},
	{"gravity", "g", "`edges` to anchor to, such as 'top|right'", []string{
		"top", "bottom", "left", "right", "start", "end", "center", "center-horizontal", "center-vertical",
		"fill", "fill-horizontal", "fill-vertical",
	}},
	{"x", "x", "`pixels` from the left or right edge", nil},
	{"y", "y", "`pixels` from the top or bottom edge", nil},
	{"horizontal-margin", "", "`fraction` of the work area's width to add to x", nil},
	{"vertical-margin", "", "`fraction` of the work area's height to add to y", nil},
	{"direction", "", "`ltr|rtl`, for the gravities start and end", []string{"ltr", "rtl"}},
	{"output", "o", "focused, primary, all or a monitor's `name`", []string{"focused", "primary", "all"}},
	{"lane", "", "`message|status`: wait for a turn, or show at once as bars do", []string{"message", "status"}},
	{"priority", "", "`low|normal|high`", priorities},
}

func addAppFlag(cmd *cobra.Command) {
	cmd.Flags().StringP("app", "a", defaultApp, "the app's `name`, which blocks and rules go by")
	complete(cmd, "app", knownApps)
}

// addToastFlags adds the flags that describe a toast, except some options.
func addToastFlags(cmd *cobra.Command, durationUsage string, except ...string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	addAppFlag(cmd)
	flags.StringP("token", "t", "", "the toast's `name`; the same again updates it in place")
	flags.StringP("duration", "d", "", durationUsage)
	complete(cmd, "duration", oneOf("short", "long"))
	for _, option := range optionFlags {
		if slices.Contains(except, option.name) {
			continue
		}
		flags.StringP(option.name, option.short, "", option.usage)
		if option.choices != nil {
			complete(cmd, option.name, oneOf(option.choices...))
		}
	}
	flags.Bool("keep-screen-on", false, "hold off the screen saver while it shows")
}

// toastOptions reads the flags of addToastFlags that were given.
func toastOptions(flags *pflag.FlagSet) (options []toast.Option, err error) {
	flags.Visit(func(flag *pflag.Flag) {
		switch text := flag.Value.String(); flag.Name {
		case "token":
			options = append(options, toast.WithToken(text))
		case "duration":
			var duration time.Duration
			duration, err = parseDuration(text)
			options = append(options, toast.WithDuration(duration))
		case "icon":
			options = append(options, toast.WithIcon(iconArgument(text)))
		default:
			if flag.Name == "keep-screen-on" || slices.ContainsFunc(optionFlags, func(o optionFlag) bool { return o.name == flag.Name }) {
				options = append(options, toast.WithOption(flag.Name, text))
			}
		}
	})
	return options, err
}

func parseDuration(text string) (time.Duration, error) {
	switch duration, err := value.Of(text).AsDuration(); {
	case err != nil:
		return 0, badUsage("--duration: %v; short, long and times such as 5s work too", err)
	case duration == value.Short:
		return toast.Short, nil
	case duration == value.Long:
		return toast.Long, nil
	default:
		return time.Duration(duration) * time.Millisecond, nil
	}
}

// iconArgument takes "logo.png" for the file, if there is one here.
func iconArgument(text string) string {
	if !strings.Contains(text, "/") && slices.Contains([]string{".png", ".jpg", ".jpeg", ".svg"}, strings.ToLower(filepath.Ext(text))) {
		if _, err := os.Stat(text); err == nil {
			return "./" + text
		}
	}
	return text
}
