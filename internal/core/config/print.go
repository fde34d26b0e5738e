package config

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/toastd/toastd/internal/value"
)

// String writes the configuration as a file that loads to the same.
func (c *Config) String() string {
	sections := c.sections()
	for _, name := range slices.Sorted(maps.Keys(c.Styles)) {
		sections = append(sections, section{"styles." + quote(name), c.Styles[name].settings(nil)})
	}
	if len(c.layouts) > 0 {
		sections = append(sections, c.layoutsSection())
	}
	var out strings.Builder
	for _, section := range sections {
		fmt.Fprintf(&out, "\n[%s]\n", section.name)
		for _, s := range section.settings {
			if written := s.write(); written != "" {
				fmt.Fprintf(&out, "%s = %s\n", s.key, written)
			}
		}
	}
	for _, rule := range c.Rules {
		out.WriteString("\n[[rules]]\n")
		for _, pair := range rule.given {
			written := pair.Value.String()
			if pair.Value.Kind == value.String {
				written = quote(pair.Value.Text)
			}
			fmt.Fprintf(&out, "%s = %s\n", pair.Key, written)
		}
	}
	return out.String()[1:]
}

// quote writes a TOML string, which has fewer escapes than Go's.
func quote(text string) string {
	out := []byte{'"'}
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case unicode.IsControl(r):
			out = fmt.Appendf(out, `\u%04X`, r)
		default:
			out = append(out, string(r)...)
		}
	}
	return string(append(out, '"'))
}

// quoteLines writes a TOML string that keeps its lines and quotes as they are, if it can.
func quoteLines(text string) string {
	needsEscape := strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' })
	if needsEscape || !strings.Contains(text, `"`) || strings.Contains(text, "'''") {
		return quote(text)
	}
	return "'''\n" + text + "'''"
}

func formatFloat(f float64) string { return strconv.FormatFloat(f, 'f', -1, 64) }
