package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/pflag"

	"github.com/toastd/toastd/toast"
)

// warnOfLimitedFlags says which of a toast's flags this desktop cannot honour.
// Without such a flag it makes no call.
func warnOfLimitedFlags(ctx context.Context, s session, flags *pflag.FlagSet) {
	isSetTo := func(name, value string) bool {
		return flags.Changed(name) && flags.Lookup(name).Value.String() == value && !isWithoutDaemon(ctx, s, flags)
	}
	if isSetTo("keep-screen-on", "true") {
		warnIfLacking(ctx, s, toast.FeatureKeepScreenOn)
	}
	if isSetTo("output", "focused") {
		warnIfLacking(ctx, s, toast.FeatureFocusedOutput)
	}
}

// warnIfLacking says so if the desktop lacks a feature that a command asks for.
// The command goes ahead: a script or a saved setting may serve other desktops too.
func warnIfLacking(ctx context.Context, s session, feature toast.Feature) {
	ctx, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	// If the daemon cannot be asked, the command's own call reports that.
	limitations, _ := s.Limitations(ctx)
	i := slices.IndexFunc(limitations, func(l toast.Limitation) bool { return l.Feature == feature })
	if i < 0 {
		return
	}
	message := "warning: " + limitations[i].Detail
	if fix := limitations[i].Fix; fix != "" {
		message += "; " + fix
	}
	warn(errors.New(message))
}
