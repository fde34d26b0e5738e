package packaging

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const importer = `package main

import (
	"context"
	"log"
	"time"

	"github.com/toastd/toastd/toast"
)

func main() {
	if err := toast.Show(context.Background(), "From another module", toast.WithDuration(time.Minute)); err != nil {
		log.Fatal(err)
	}
}
`

func TestGoInstallAndImportFromAGitURL(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	goEnv := func(name string) string { return strings.TrimSpace(mustTool(t, ".", nil, "go", "env", name)) }
	bin := filepath.Join(desk.Dir, "bin")
	env := []string{
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://" + repository(t) + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + module,
		"GIT_ALLOW_PROTOCOL=file", "GOPRIVATE=github.com/toastd", "GONOPROXY=github.com/toastd",
		// The made-up release stays out of the developer's module cache, which
		// serves the dependencies that it has already verified.
		"GOMODCACHE=" + filepath.Join(desk.Dir, "modules"), "GOSUMDB=off",
		"GOPROXY=file://" + goEnv("GOMODCACHE") + "/cache/download," + goEnv("GOPROXY"),
		// These match the Makefile's, so that its compiled packages serve again.
		"GOFLAGS=-trimpath -modcacherw", "CGO_ENABLED=0", "GOBIN=" + bin, "GOWORK=off",
	}
	mustTool(t, desk.Dir, env, "go", "install", module+"/cmd/toastd@v"+version, module+"/cmd/toastctl@v"+version)
	for _, program := range []string{"toastd", "toastctl"} {
		if got := desk.Run(filepath.Join(bin, program), "--version"); got != program+" "+version+"\n" {
			t.Errorf("%s --version printed %q, want the tag %s", program, got, version)
		}
	}

	app := filepath.Dir(desk.WriteFile("app/main.go", importer))
	mustTool(t, app, env, "go", "mod", "init", "example.com/app")
	mustTool(t, app, env, "go", "get", module+"/toast@v"+version)
	mustTool(t, app, env, "go", "install")

	screen := desk.StartX11(testdesk.X11Options{})
	desk.StartBus()
	desk.Start(filepath.Join(bin, "toastd")).AwaitOutput("msg=ready")
	desk.Run(filepath.Join(bin, "app"))
	awaitToast(t, screen)
	wantText(t, "the list", desk.Run(filepath.Join(bin, "toastctl"), "list"), "From another module")
}
