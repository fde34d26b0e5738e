package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// foreignKeys says what to write for the keys and sections of dunst and mako.
// Each row starts with their names, in which mako's dashes are underscores.
var foreignKeys = [][2]string{
	{"border frame", `write "border_width" under [window] and "frame_color" under [theme]`},
	{"frame_width border_size", `write "border_width" under [window] or in a style`},
	{"border_color", `write "frame_color" under [theme] or in a style`},
	{"corner_radius border_radius", `write "radius" under [window]`},
	{"padding horizontal_padding", `write "padding_x" and "padding_y" under [window]`},
	{"text_icon_padding", `write "icon_gap" under [window]`},
	{"min_icon_size max_icon_size", `write "icon_size" under [window]`},
	{"icon_path", `write "icon_theme" under [theme]`},
	{"background_color", `write "background" under [theme] or in a style`},
	{"text_color", `write "foreground" under [theme] or in a style`},
	{"highlight progress_color", `write "accent" under [theme] or in a style, or "set.bar_color" in a rule`},
	{"transparency", `give "background" under [theme] an opacity, as in "#1e1e2ee6"`},
	{"origin anchor", `write "gravity" under [placement]`},
	{"offset margin outer_margin", `write "x", "y" and "gap" under [placement]`},
	{"geometry", `write "gravity", "x" and "y" under [placement], and "max_width" under [window]`},
	{"gap_size separator_height", `write "gap" under [placement]`},
	{"monitor follow", `write "output" under [placement]`},
	{"sort", `write "newest_first" under [placement]`},
	{"height", `write "max_lines" under [text]`},
	{"format alignment text_alignment icon_position icon_location", `describe "default" under [layouts]`},
	{"notification_limit", `write "max_visible" under [queue]`},
	{"history_length max_history", `write "history" under [queue]`},
	{"idle_threshold", `write "after_ms" under [idle]`},
	{"timeout default_timeout", `write "low_timeout_ms", "normal_timeout_ms" or "critical_timeout_ms" under [notifications]; ` +
		`"set.duration" in a rule also overrides the sender's`},
	{"ignore_timeout override_dbus_timeout", `write "set.duration" in a rule`},
	{"appname app_name desktop_entry", `write "app" in a rule`},
	{"summary body", `write "text" in a rule, as a regular expression`},
	{"urgency msg_urgency", `write "priority" or "set.priority" in a rule`},
	{"skip_display invisible", `write "drop = true" in a rule`},
	{"history_ignore", `write "history = false" in a rule`},
	{"new_icon", `write "set.icon" in a rule`},
	{"set_stack_tag group_by", `write "keep_newest = true" in a rule`},
	{"global", "its keys go under [text], [window], [theme] and [placement]"},
	{"urgency_low urgency_normal urgency_critical", "colours go under [theme] and [styles.critical], and timeouts under [notifications]"},
	{"script on_notify mouse_left_click mouse_middle_click mouse_right_click on_button_left on_button_middle on_button_right",
		"a toast takes no clicks and runs no scripts; see `toastctl invoke` and `toastctl watch`"},
}

// foreignKey answers a name from dunst or mako with ours. For any other it returns nil.
func foreignKey(name string) error {
	plain := strings.ReplaceAll(strings.ToLower(name), "-", "_")
	for _, row := range foreignKeys {
		if slices.Contains(strings.Fields(row[0]), plain) {
			return fmt.Errorf("%s is from dunst or mako: %s", value.Quote(name), row[1])
		}
	}
	return nil
}

// foreignLine is foreignKey for a line that is not TOML, as most of theirs are not.
func foreignLine(line string) error {
	name, _, _ := strings.Cut(line, "=")
	return foreignKey(strings.Trim(name, "[ \t"))
}
