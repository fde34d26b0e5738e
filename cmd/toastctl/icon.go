package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/toast"
)

var imageExtensions = []string{".png", ".jpg", ".jpeg", ".svg", ".svgz", ".webp", ".gif", ".bmp", ".ico", ".xpm", ".tif", ".tiff"}

// iconArgument takes "logo.png" for the file, if there is one here.
func iconArgument(text string) string {
	if !strings.Contains(text, "/") && slices.Contains(imageExtensions, strings.ToLower(filepath.Ext(text))) {
		if _, err := os.Stat(text); err == nil {
			return "./" + text
		}
	}
	return value.ExpandHome(text)
}

// sendToast makes one attempt to show a toast, with some options changed.
type sendToast func(ctx context.Context, changes ...toast.Option) error

// sendAndCheckIcon shows a toast even if its --icon cannot be used, and then says
// why the icon is missing. The check comes after the toast, so as not to delay it.
func sendAndCheckIcon(ctx context.Context, s session, flags *pflag.FlagSet, send sendToast) error {
	icon := flags.Lookup("icon").Value.String()
	return briefly(ctx, func(ctx context.Context) error {
		err := send(ctx)
		switch {
		case icon == "", err == nil && isWithoutDaemon(ctx, s, flags):
		case err == nil:
			// An older daemon cannot tell, and the toast is on its way all the same.
			if warning, _ := s.CheckIcon(ctx, iconArgument(icon)); warning != "" {
				warn(fmt.Errorf("warning: --icon: %s", warning))
			}
		case errors.Is(err, toast.ErrLimitsExceeded) && send(ctx, toast.Without("icon")) == nil:
			warn(fmt.Errorf("warning: showing it without its icon: %w", err))
			return nil
		}
		return err
	})
}
