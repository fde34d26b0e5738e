// Package keyfile reads the files of [groups] and key=value lines in which
// desktops keep settings, icon themes and descriptions of apps.
package keyfile

import (
	"os"
	"strings"
)

// maxBytes is many times the hicolor icon theme's index, the largest such file in common use.
const maxBytes = 1 << 20

// File is the values in a key file.
type File map[groupKey]string

type groupKey struct{ group, key string }

// Get is empty for a key that the file lacks.
func (f File) Get(group, key string) string { return f[groupKey{group, key}] }

// Read returns nil for a file that cannot be read, and skips bad lines.
func Read(path string) File {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxBytes {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	file := File{}
	group := ""
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\ufeff")) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "[") {
			group = strings.Trim(line, "[]")
		} else if key, value, ok := strings.Cut(line, "="); ok && line[0] != '#' {
			file[groupKey{group, strings.TrimSpace(key)}] = strings.TrimSpace(value)
		}
	}
	return file
}
