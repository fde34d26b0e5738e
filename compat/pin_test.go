package compat

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var pin = flag.Bool("pin", false, "add what is new to the promises in testdata")

func TestMain(m *testing.M) { testdaemon.Main(m) }

// keepsPromises fails for each line of a file in testdata that is no longer a fact.
func keepsPromises(t *testing.T, name string, facts []string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	promises := strings.FieldsFunc(read(t, path), func(r rune) bool { return r == '\n' })
	for _, promise := range promises {
		if !slices.Contains(facts, promise) {
			t.Errorf("%s: removed or changed: %s", path, promise)
		}
	}
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(promises, facts))))
	switch {
	case *pin:
		testdesk.Must(t, os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o644))
	case len(promises) == 0:
		t.Errorf("%s promises nothing", path)
	case t.Failed():
		t.Logf("new:\n%s", strings.Join(slices.DeleteFunc(all, func(line string) bool { return slices.Contains(promises, line) }), "\n"))
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	testdesk.Must(t, err)
	return string(data)
}

// startDaemon runs toastd with a saved policy from testdata.
func startDaemon(t *testing.T, policy string) *testdesk.Desk {
	t.Helper()
	desk := testdesk.New(t)
	desk.WriteFile("state/toastd/policy.json", read(t, filepath.Join("testdata", policy)))
	desk.StartBus()
	desk.StartX11(testdesk.X11Options{})
	testdaemon.Start(t, desk, "--notifications")
	return desk
}
