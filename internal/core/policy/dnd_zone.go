package policy

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

// localZone is the machine's time zone. time.Local is the one that the program
// started in, and a laptop may have crossed several since.
var localZone = zoneFile{path: zonePath(os.LookupEnv("TZ"))}

// zonePath is the file that holds the local zone, or "" if TZ itself names one.
func zonePath(tz string, isSet bool) string {
	if !isSet {
		return "/etc/localtime"
	}
	if path := strings.TrimPrefix(tz, ":"); filepath.IsAbs(path) {
		return path
	}
	return ""
}

// zoneFile is a time zone that is read again whenever its file has changed.
type zoneFile struct {
	path string

	mu   sync.Mutex
	read fs.FileInfo
	zone *time.Location
}

// current falls back on time.Local while the file cannot be read.
func (f *zoneFile) current() *time.Location {
	info, err := os.Stat(f.path)
	if err != nil {
		return time.Local
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if os.SameFile(info, f.read) && info.ModTime().Equal(f.read.ModTime()) {
		return f.zone
	}
	data, _ := os.ReadFile(f.path) // No data is no zone.
	zone, err := time.LoadLocationFromTZData("Local", data)
	if err != nil {
		return time.Local
	}
	f.read, f.zone = info, zone
	return zone
}
