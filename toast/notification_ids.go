package toast

import (
	"fmt"
	"hash/fnv"
	"os"
	"path/filepath"
	"time"
)

// A notification server knows ids and not tokens. So that the next run of a
// script updates the same notification, its id is kept in a file while it lasts.
// If that fails, the next run only shows a notification of its own.

// idFormat is the version, the server's unique name, the id, and its end in Unix milliseconds.
const idFormat = "v1 %s %d %d\n"

func idFile(app, token string) string {
	hash := fnv.New64a()
	fmt.Fprintf(hash, "%q%q", app, token)
	return filepath.Join(runtimeDir(), "toastd-fallback", fmt.Sprintf("%016x", hash.Sum64()))
}

func remember(app, token, server string, id ID, duration time.Duration) {
	path := idFile(app, token)
	_ = os.Mkdir(filepath.Dir(path), 0o700)
	_ = os.WriteFile(path, fmt.Appendf(nil, idFormat, server, id, time.Now().Add(duration).UnixMilli()), 0o600)
}

// recall gives the id 0 if there is none.
func recall(app, token string) (server string, id ID) {
	var end int64
	saved, _ := os.ReadFile(idFile(app, token))
	if _, err := fmt.Sscanf(string(saved), idFormat, &server, &id, &end); err != nil || time.Now().UnixMilli() >= end {
		return "", 0
	}
	return server, id
}
