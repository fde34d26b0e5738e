package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var tourCommands = []string{
	`toastctl show --wait "Toasts never take your focus or a click"`,
	`toastctl show --wait --style success --title "Backup finished" "1,204 files in 38 s"`,
	`for n in $(seq 20 2 80); do echo $n; sleep 0.04; done | toastctl progress --icon audio-volume-high-symbolic --percentage`,
	`toastctl show --wait --layout hud --icon display-brightness-symbolic --progress 60 Brightness`,
	`toastctl show --wait --duration long "你好 · مرحبا · नमस्ते · שלום · สวัสดี 👋🏽"`,
	`toastctl show --wait --gravity 'top|right' --style warning "They can go anywhere"`,
}

// tour shows toasts on the user's display. The bus and saved state are private,
// so it neither needs nor disturbs an installed toastd.
func tour(t testing.TB) {
	desk := testdesk.New(t)
	for _, name := range []string{
		"DISPLAY", "WAYLAND_DISPLAY", "XAUTHORITY", "LANG", "HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_DATA_DIRS",
	} {
		desk.Setenv(name, os.Getenv(name))
	}
	desk.StartBus()
	testdaemon.Start(t, desk)
	fmt.Println("Look at the bottom of your screen.")
	for _, command := range tourCommands {
		fmt.Println("$", strings.Replace(command, " --wait", "", 1))
		desk.Run("sh", "-c", command)
	}
}
