package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/toastd/toastd/"

// layers is the diagram of docs/architecture.md, from the top. A package is in
// the layer that names it or a folder above it.
var layers = [][]string{
	{"cmd"},
	{"dbusapi", "internal/desktop", "x11", "wayland"},
	{"internal/screen", "render", "internal/draw"},
	{"internal/core", "queue"},
	{"internal/wire"},
	{"internal/value", "internal/xdg", "internal/keyfile", "internal/version"},
}

var (
	// clientSide is the code that talks to the daemon, which must not import it.
	clientSide = []string{"cmd/toastctl", "internal/keys", "toast"}
	// notShipped is what only tests, benchmarks and builds use.
	notShipped = []string{"bench", "compat", "e2e", "examples", "packaging", "scripts", "internal/demo", "internal/testkit", "internal/draw/fonts/fonttest"}
)

func isUnder(path string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") })
}

func layerOf(path string) int {
	return slices.IndexFunc(layers, func(folders []string) bool { return isUnder(path, folders...) })
}

// importFault says what is wrong with an import, or is empty.
func importFault(from, imported string) string {
	to, isOurs := strings.CutPrefix(imported, module)
	isStandard := !strings.Contains(imported, ".")
	switch {
	case isUnder(from, notShipped...), isStandard:
	case isUnder(from, "toast"):
		if !isUnder(to, "toast", "github.com/godbus/dbus/v5") {
			return "the client imports only godbus and the standard library"
		}
	case !isOurs:
	case isUnder(to, notShipped...):
		return "that is not part of the product"
	case isUnder(to, clientSide...):
		if !isUnder(from, clientSide...) {
			return "the daemon knows nothing of its clients"
		}
	case layerOf(to) < 0 || layerOf(from) < 0 && !isUnder(from, clientSide...):
		return "one of them is in no layer"
	case layerOf(to) < layerOf(from):
		return "imports go down the layers, never up"
	}
	return ""
}

func TestImportsGoDownTheLayers(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil || !strings.Contains(string(listing), module+"queue ") {
		t.Fatalf("go list: %v\n%s", err, listing)
	}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		from := strings.TrimPrefix(paths[0], module)
		for _, imported := range paths[1:] {
			if fault := importFault(from, imported); fault != "" {
				t.Errorf("%s imports %s: %s", from, imported, fault)
			}
		}
	}
}

func TestWrongImportsAreNamed(t *testing.T) {
	for from, imported := range map[string]string{
		"queue":                 module + "internal/draw/images",
		"internal/core/manager": module + "internal/screen/presenter",
		"internal/wire/buswire": module + "internal/core/model",
		"render":                module + "x11",
		"dbusapi":               module + "internal/keys/audio",
		"toast":                 "golang.org/x/sys/unix",
	} {
		if importFault(from, imported) == "" {
			t.Errorf("%s may import %s", from, imported)
		}
	}
}
