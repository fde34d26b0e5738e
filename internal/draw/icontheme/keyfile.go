package icontheme

import (
	"os"
	"strings"
)

// maxKeyFileBytes is many times hicolor's index, the largest in common use.
const maxKeyFileBytes = 1 << 20

// keyFile is a file of [groups] and key=value lines.
type keyFile map[groupKey]string

type groupKey struct{ group, key string }

func (f keyFile) get(group, key string) string { return f[groupKey{group, key}] }

// readKeyFile returns nil for a file that cannot be read, and skips bad lines.
func readKeyFile(path string) keyFile {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxKeyFileBytes {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	file := keyFile{}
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
