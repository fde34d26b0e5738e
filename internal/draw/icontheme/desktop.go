package icontheme

import (
	"strings"

	"github.com/toastd/toastd/internal/keyfile"
	"github.com/toastd/toastd/internal/xdg"
)

// AppIcon returns the icon of the application with a desktop file id, such as
// "org.gnome.Nautilus": a theme name, an absolute path or nothing. It reads the
// disk on every call.
func AppIcon(env xdg.Env, id string) string {
	if !isFileName(id) {
		return ""
	}
	// Senders add the extension and change the case, and some ids do end in
	// ".desktop". A dash may stand for a vendor's folder.
	files := []string{
		id + ".desktop", strings.TrimSuffix(id, ".desktop") + ".desktop", strings.ToLower(id) + ".desktop",
	}
	if vendor, rest, found := strings.Cut(id, "-"); found && isFileName(vendor) {
		files = append(files, vendor+"/"+rest+".desktop")
	}
	dirs := below(env.DataDirs(), "applications")
	for _, file := range files {
		for _, path := range below(dirs, file) {
			entry := keyfile.Read(path)
			if entry == nil {
				continue
			}
			const group = "Desktop Entry"
			if entry.Get(group, "Hidden") == "true" {
				return ""
			}
			// The copy does not keep the whole file in memory.
			return strings.Clone(strings.NewReplacer(`\s`, " ", `\\`, `\`).Replace(entry.Get(group, "Icon")))
		}
	}
	return ""
}
