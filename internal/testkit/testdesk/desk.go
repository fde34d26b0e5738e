// Package testdesk runs private desktops for tests: real buses, X servers and
// compositors that share nothing with the user's session. A missing program
// fails the test.
package testdesk

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
)

// Desk is a private home folder and environment, and the programs run in it.
// Everything is stopped and removed when the test ends.
type Desk struct {
	// Dir is the desk's own folder, short enough to hold sockets.
	Dir string

	t   testing.TB
	mu  sync.Mutex
	env map[string]string
}

// New makes a desk with no bus and no display.
func New(t testing.TB) *Desk {
	t.Helper()
	NeedsSystem(t)
	dir, err := os.MkdirTemp("", "desk") //nolint:usetesting // t.TempDir is too long for a socket path.
	Must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	// Compositors that refuse root run as another user, who must get through.
	Must(t, os.Chmod(dir, 0o755))
	d := &Desk{Dir: dir, t: t, env: map[string]string{
		"PATH": os.Getenv("PATH"),
		"LANG": "C.UTF-8",
		// The race detector otherwise holds up each exit for a second.
		"GORACE": "atexit_sleep_ms=0",
		// Nothing listens on these until a bus is started, and no program
		// falls back to the machine's own buses.
		"DBUS_SESSION_BUS_ADDRESS": "unix:path=" + filepath.Join(dir, "session-bus"),
		"DBUS_SYSTEM_BUS_ADDRESS":  "unix:path=" + filepath.Join(dir, "system-bus"),
	}}
	for name, folder := range map[string]string{
		"HOME": "home", "XDG_RUNTIME_DIR": "run", "XDG_CONFIG_HOME": "config",
		"XDG_STATE_HOME": "state", "XDG_CACHE_HOME": "cache", "XDG_DATA_HOME": "data",
	} {
		d.env[name] = filepath.Join(dir, folder)
		Must(t, os.Mkdir(d.env[name], 0o700))
	}
	return d
}

// Getenv reads the desk's environment.
func (d *Desk) Getenv(name string) string {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.env[name]
}

// Setenv changes the environment of programs started from now on. An empty
// value removes the variable.
func (d *Desk) Setenv(name, value string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if value == "" {
		delete(d.env, name)
		return
	}
	d.env[name] = value
}

// Environ is the desk's environment as exec.Cmd takes it.
func (d *Desk) Environ() []string {
	d.mu.Lock()
	defer d.mu.Unlock()
	var environ []string
	for _, name := range slices.Sorted(maps.Keys(d.env)) {
		environ = append(environ, name+"="+d.env[name])
	}
	return environ
}

// WriteFile writes a file below Dir, making its folders, and returns its path.
func (d *Desk) WriteFile(name, content string) string {
	d.t.Helper()
	path := filepath.Join(d.Dir, name)
	Must(d.t, os.MkdirAll(filepath.Dir(path), 0o755))
	Must(d.t, os.WriteFile(path, []byte(content), 0o644))
	return path
}
