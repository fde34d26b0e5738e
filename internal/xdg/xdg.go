// Package xdg finds folders by the XDG Base Directory Specification, and
// toastd's own files within them.
package xdg

import (
	"cmp"
	"path/filepath"
	"slices"
)

// Env reads an environment variable.
type Env func(string) string

// ConfigFile is where the config is by default.
func (e Env) ConfigFile() string { return filepath.Join(e.ConfigHome(), "toastd", "config.toml") }

// PolicyFile is where the user's choices are saved.
func (e Env) PolicyFile() string { return filepath.Join(e.StateHome(), "toastd", "policy.json") }

// HistoryFile is where the history is kept until the user logs out, or empty if there is no such place.
func (e Env) HistoryFile() string {
	if dir := e("XDG_RUNTIME_DIR"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "toastd", "history.json")
	}
	return ""
}

// CacheDir holds what toastd can make again.
func (e Env) CacheDir() string { return filepath.Join(e.userDir("XDG_CACHE_HOME", ".cache"), "toastd") }

// Locale is the user's locale for messages, or empty.
func (e Env) Locale() string { return cmp.Or(e("LC_ALL"), e("LC_MESSAGES"), e("LANG")) }

// Home is the user's home folder, or the root if that is not known.
func (e Env) Home() string {
	if home := e("HOME"); filepath.IsAbs(home) {
		return filepath.Clean(home)
	}
	return "/"
}

// ConfigHome is the user's folder for settings.
func (e Env) ConfigHome() string { return e.userDir("XDG_CONFIG_HOME", ".config") }

// DataHome is the user's folder for fonts, icons and the like.
func (e Env) DataHome() string { return e.userDir("XDG_DATA_HOME", ".local/share") }

// StateHome is the user's folder for what programs remember between runs.
func (e Env) StateHome() string { return e.userDir("XDG_STATE_HOME", ".local/state") }

// ConfigDirs lists ConfigHome and then the system's folders for settings.
func (e Env) ConfigDirs() []string {
	return searchPath(e.ConfigHome(), cmp.Or(e("XDG_CONFIG_DIRS"), "/etc/xdg"))
}

// DataDirs lists DataHome and then the system's folders for data.
func (e Env) DataDirs() []string {
	return searchPath(e.DataHome(), cmp.Or(e("XDG_DATA_DIRS"), "/usr/local/share:/usr/share"))
}

// userDir ignores a relative path, as the specification asks.
func (e Env) userDir(variable, belowHome string) string {
	if dir := e(variable); filepath.IsAbs(dir) {
		return filepath.Clean(dir)
	}
	return filepath.Join(e.Home(), belowHome)
}

// searchPath leaves out repeats and relative paths.
func searchPath(userDir, systemDirs string) []string {
	dirs := []string{userDir}
	for _, dir := range filepath.SplitList(systemDirs) {
		dir = filepath.Clean(dir)
		if filepath.IsAbs(dir) && !slices.Contains(dirs, dir) {
			dirs = append(dirs, dir)
		}
	}
	return dirs
}
