package icontheme

import (
	"path/filepath"
	"slices"
	"strings"
)

// maxShortenings bounds the search for a name with many dashes.
const maxShortenings = 6

// oldPrefixes marked the icons of Notify OSD, GTK 2, GNOME 2 and the power managers.
var oldPrefixes = []string{"notification-", "gtk-", "stock-", "gnome-dev-", "gnome-fs-", "gnome-", "messagebox-", "xfpm-", "gpm-"}

// oldNames has, for a standard name, those that scripts still use for it, less their prefixes.
var oldNames = map[string][]string{
	"dialog-information":        {"info", "information", "dialog-info", "about"},
	"dialog-warning":            {"warning", "important"},
	"dialog-error":              {"error", "critical", "no"},
	"dialog-question":           {"question"},
	"dialog-password":           {"password", "authentication", "dialog-authentication", "keyring"},
	"object-select":             {"ok", "apply", "yes", "dialog-ok", "dialog-apply", "emblem-ok"},
	"process-stop":              {"stop", "cancel", "dialog-cancel"},
	"help-browser":              {"help"},
	"list-add":                  {"add"},
	"list-remove":               {"remove"},
	"edit-copy":                 {"copy"},
	"edit-paste":                {"paste"},
	"edit-delete":               {"delete"},
	"edit-find":                 {"find", "search"},
	"document-save":             {"save", "filesave"},
	"document-open":             {"open", "fileopen"},
	"view-refresh":              {"refresh", "reload"},
	"system-run":                {"execute", "exec", "run"},
	"system-lock-screen":        {"lock", "lockscreen"},
	"system-shutdown":           {"shutdown", "quit", "exit"},
	"software-update-available": {"update-manager", "system-software-update"},
	"preferences-system":        {"preferences", "settings"},
	"utilities-terminal":        {"terminal"},
	"alarm":                     {"bell", "clock"},
	"folder":                    {"directory"},
	"user-home":                 {"home"},
	"user-trash":                {"trash"},
	"avatar-default":            {"person"},
	"mail-unread":               {"mail", "email", "message-email"},
	"mail-message-new":          {"message-im"},
	"printer":                   {"print"},
	"drive-harddisk":            {"harddisk"},
	"media-optical":             {"cdrom"},
	"media-eject":               {"eject", "device-eject"},
	"media-playback-start":      {"media-play", "audio-play", "player-play"},
	"media-playback-pause":      {"media-pause", "audio-pause", "player-pause"},
	"media-playback-stop":       {"media-stop", "audio-stop", "player-stop"},
	"media-skip-forward":        {"media-next", "audio-next"},
	"media-skip-backward":       {"media-previous", "audio-previous"},
	"audio-volume-muted":        {"audio-volume-off", "volume-mute", "volume-0"},
	"audio-volume-low":          {"volume-min"},
	"audio-volume-medium":       {"volume-med"},
	"audio-volume-high":         {"volume", "volume-max"},
	"display-brightness":        {"brightness"},
	"keyboard-brightness":       {"brightness-kbd", "brightness-keyboard"},
	"ac-adapter":                {"power"},
	"battery":                   {"primary", "power-disconnected"},
	"battery-empty":             {"battery-000"},
	"battery-low":               {"battery-020"},
	"network-wired":             {"network-ethernet", "nm-device-wired"},
	"network-wireless":          {"wifi", "nm-device-wireless", "nm-signal"},
	"network-cellular":          {"gsm", "nm-device-wwan"},
	"network-vpn":               {"nm-vpn"},
	"network-offline": {
		"disconnect", "nm-no-connection", "gsm-disconnected", "network-ethernet-disconnected", "network-wireless-disconnected",
	},
}

// candidates lists the names to try for an icon, best first.
func candidates(name string) []string {
	// Desktop entries often give an extension, though they should not.
	if extension := filepath.Ext(name); slices.Contains([]string{".png", ".svg", ".svgz", ".xpm"}, extension) {
		name = strings.TrimSuffix(name, extension)
	}
	stem, symbolic := strings.CutSuffix(name, symbolicSuffix)
	var names []string
	add := func(stem string) {
		switch {
		case stem == "" || slices.Contains(names, stem):
		case symbolic:
			names = append(names, stem+symbolicSuffix, stem)
		default:
			names = append(names, stem, stem+symbolicSuffix)
		}
	}
	add(stem)
	add(strings.ToLower(stem))
	modern, isOld := withoutOldPrefix(stem)
	if isOld {
		for _, short := range shortenings(modern) {
			add(standardName(short))
			add(short)
		}
	}
	for _, short := range shortenings(stem) {
		add(short)
		// A first word says too little: "no-such-icon" is not GTK's "no".
		if short == stem || strings.Contains(short, "-") {
			add(standardName(strings.ReplaceAll(short, "_", "-")))
		}
	}
	return names
}

// shortenings lists a name, and then what is left as each last dashed part is removed.
func shortenings(name string) []string {
	names := []string{name}
	for dash := strings.LastIndexByte(name, '-'); dash > 0 && len(names) <= maxShortenings; dash = strings.LastIndexByte(name, '-') {
		name = name[:dash]
		names = append(names, name)
	}
	return names
}

func withoutOldPrefix(name string) (rest string, found bool) {
	for _, prefix := range oldPrefixes {
		if rest, found := strings.CutPrefix(strings.ReplaceAll(name, "_", "-"), prefix); found {
			return rest, true
		}
	}
	return name, false
}

// standardName returns "" for a name that is not an old one.
func standardName(old string) string {
	for standard, names := range oldNames {
		if slices.Contains(names, old) {
			return standard
		}
	}
	return ""
}
