package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toastd/toastd/internal/value"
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
	{"bar-color", "", "`colour` of the bar", nil},
	{"style", "s", "info, success, warning, error, critical or a `name` from the config", []string{"info", "success", "warning", "error", "critical"}},
	{"background", "", "`colour` of the toast: '#rrggbb', '#rrggbbaa' or a name", nil},
	{"foreground", "", "`colour` of the text", nil},
	{"frame-color", "", "`colour` of a frame around the toast", nil},
	{"layout", "l", "default, media, hud, vertical, a `name` from the config, a JSON file, or JSON", nil},
	{"width", "", "the toast's width in `pixels`", nil},
	{"view", "", "show exactly this image `file`", nil},
	{"view-scale", "", "the view's `pixels` to a logical pixel", nil},
	{"gravity", "g", "`edges` to anchor to, such as top-right", []string{
		"top-left", "top-right", "bottom-left", "bottom-right",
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
	{"delivery", "", "`normal|immediate|assured`: for the answer to a key, or a result that must be seen", []string{"normal", "immediate", "assured"}},
	{"priority", "u", "`low|normal|high`; high interrupts the others", priorities},
}

// optionSwitches are the flags for options that are true or false.
var optionSwitches = []optionFlag{
	{name: "percentage", usage: "write the level beside the bar"},
	{name: "keep-screen-on", usage: "hold off the screen saver while it shows"},
}

// maxLayoutFile only stops a wrong file from being read whole. The daemon's
// limit is lower.
const maxLayoutFile = 64 << 10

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
	flags.StringArray("field", nil, "`NAME=TEXT` for the layout's {NAME}; give it once for each")
	for _, option := range optionSwitches {
		flags.Bool(option.name, false, option.usage)
	}
	flags.SetNormalizeFunc(renameBorrowedFlag)
}

// toastOptions reads the flags of addToastFlags that were given.
func toastOptions(ctx context.Context, flags *pflag.FlagSet) ([]toast.Option, error) {
	var given []*pflag.Flag
	flags.Visit(func(flag *pflag.Flag) { given = append(given, flag) })
	var options []toast.Option
	for _, flag := range given {
		more, err := optionsOfFlag(ctx, flag)
		if err != nil {
			return nil, err
		}
		options = append(options, more...)
	}
	warnIfTokenLooksLikeTimeout(flags, os.Args)
	return options, nil
}

func optionsOfFlag(ctx context.Context, flag *pflag.Flag) (options []toast.Option, err error) {
	text := flag.Value.String()
	switch flag.Name {
	case "token":
		return []toast.Option{toast.WithToken(text)}, nil
	case "duration":
		duration, err := parseDuration(text)
		return []toast.Option{toast.WithDuration(duration)}, err
	case "field":
		return fieldOptions(flag.Value.(pflag.SliceValue).GetSlice())
	case "icon":
		text = iconArgument(text)
	case "view":
		text = value.ExpandHome(text)
	case "layout":
		text, err = layoutArgument(ctx, text)
	}
	hasName := func(option optionFlag) bool { return option.name == flag.Name }
	if slices.ContainsFunc(optionFlags, hasName) || slices.ContainsFunc(optionSwitches, hasName) {
		options = append(options, toast.WithOption(flag.Name, text))
	}
	return options, err
}

func fieldOptions(fields []string) (options []toast.Option, err error) {
	for _, field := range fields {
		name, text, ok := strings.Cut(field, "=")
		if !ok {
			return nil, badUsage("--field: got %s, want NAME=TEXT", value.Quote(field))
		}
		options = append(options, toast.WithOption("field."+name, text))
	}
	return options, nil
}

// layoutArgument reads the file that text names, if it names one.
func layoutArgument(ctx context.Context, text string) (string, error) {
	isDescription := strings.HasPrefix(strings.TrimSpace(text), "{")
	if isDescription || !strings.Contains(text, "/") && filepath.Ext(text) != ".json" {
		return text, nil
	}
	file, err := readAll(ctx, value.ExpandHome(text), maxLayoutFile)
	if err != nil {
		return "", fmt.Errorf("--layout: %w", err)
	}
	// The daemon names any other fault, such as a comment before the object, with its line.
	if !strings.Contains(string(file), "{") {
		return "", badUsage("--layout: %s is not a layout: want a JSON object", value.Quote(text))
	}
	// The blanks at the start stay, so that an error's line number is the file's.
	return strings.TrimPrefix(string(file), "\ufeff"), nil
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
