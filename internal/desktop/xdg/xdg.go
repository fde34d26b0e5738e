// Package xdg finds toastd's files by the XDG Base Directory Specification.
package xdg

import (
	"cmp"
	"path/filepath"
)

// Env reads an environment variable.
type Env func(string) string

// ConfigFile is where the config is by default.
func (e Env) ConfigFile() string { return e.path("XDG_CONFIG_HOME", ".config", "config.toml") }

// PolicyFile is where the user's choices are saved.
func (e Env) PolicyFile() string { return e.path("XDG_STATE_HOME", ".local/state", "policy.json") }

// CacheDir holds what can be made again.
func (e Env) CacheDir() string { return e.path("XDG_CACHE_HOME", ".cache", "") }

func (e Env) path(variable, inHome, name string) string {
	base := e(variable)
	// The specification has relative paths ignored.
	if !filepath.IsAbs(base) {
		base = filepath.Join(cmp.Or(e("HOME"), "/"), inHome)
	}
	return filepath.Join(base, "toastd", name)
}
