package icontheme

import (
	"cmp"
	"strings"
)

// DesktopEntry returns the name, in the user's language, and the icon of the
// application with a desktop file id, such as "org.gnome.Nautilus". The icon is
// a theme name, an absolute path or empty. It reads the disk on every call.
func DesktopEntry(getenv func(string) string, id string) (name, icon string, ok bool) {
	if !isFileName(id) {
		return "", "", false
	}
	// Senders add the extension and change the case, and some ids do end in
	// ".desktop". A dash may stand for a vendor's folder.
	files := []string{
		id + ".desktop", strings.TrimSuffix(id, ".desktop") + ".desktop", strings.ToLower(id) + ".desktop",
	}
	if vendor, rest, found := strings.Cut(id, "-"); found && isFileName(vendor) {
		files = append(files, vendor+"/"+rest+".desktop")
	}
	dirs := below(dataDirs(getenv), "applications")
	for _, file := range files {
		for _, path := range below(dirs, file) {
			entry := readKeyFile(path)
			if entry == nil {
				continue
			}
			const group = "Desktop Entry"
			if entry.get(group, "Hidden") == "true" {
				return "", "", false
			}
			for _, key := range localKeys(getenv, "Name") {
				name = cmp.Or(name, entry.get(group, key))
			}
			return unescape(name), unescape(entry.get(group, "Icon")), true
		}
	}
	return "", "", false
}

// localKeys lists the translations of a key that suit the locale, best first.
func localKeys(getenv func(string) string, key string) []string {
	locale, modifier, _ := strings.Cut(cmp.Or(getenv("LC_ALL"), getenv("LC_MESSAGES"), getenv("LANG")), "@")
	locale, _, _ = strings.Cut(locale, ".")
	language, _, _ := strings.Cut(locale, "_")
	var keys []string
	for _, suffix := range []string{locale + "@" + modifier, locale, language + "@" + modifier, language} {
		keys = append(keys, key+"["+suffix+"]")
	}
	return append(keys, key)
}

// unescape copies the value, so that it does not keep the whole file in memory.
func unescape(value string) string {
	if strings.Contains(value, `\`) {
		value = strings.NewReplacer(`\s`, " ", `\n`, " ", `\t`, " ", `\r`, " ", `\\`, `\`).Replace(value)
	}
	return strings.Clone(value)
}
