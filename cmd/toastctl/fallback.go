package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/toast"
)

func addFallbackFlag(flags *pflag.FlagSet) {
	flags.Bool("fallback", false, "without toastd, use the desktop's own notifications")
}

func mayFallBack(flags *pflag.FlagSet) bool {
	fallback, _ := flags.GetBool("fallback") // Without the flag it is false.
	return fallback
}

// optionsWithFallback is toastOptions for a command that has --fallback. It reads
// the values that would otherwise be left to toastd.
func optionsWithFallback(ctx context.Context, flags *pflag.FlagSet) ([]toast.Option, error) {
	options, err := toastOptions(ctx, flags)
	if err != nil || !mayFallBack(flags) {
		return options, err
	}
	if flags.Changed("title") {
		options = append(options, toast.WithTitle(value.StripEscapes(flags.Lookup("title").Value.String())))
	}
	if flags.Changed("progress") {
		level, err := value.Of(flags.Lookup("progress").Value.String()).AsLevel()
		if err != nil {
			return nil, badUsage("--progress: %v", err)
		}
		options = append(options, toast.WithProgress(level))
	}
	return append(options, toast.Fallback()), nil
}

// isWithoutDaemon reports whether a toast would fall back just now. A question to
// toastd would then only wait for a start that may never come.
func isWithoutDaemon(ctx context.Context, s session, flags *pflag.FlagSet) bool {
	if !mayFallBack(flags) {
		return false
	}
	_, err := s.Status(ctx)
	return err != nil
}
