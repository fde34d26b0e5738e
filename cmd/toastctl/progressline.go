package main

import (
	"math"
	"regexp"
	"strings"
	"sync"

	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/toast"
)

// lazyPattern compiles on first use, so that the other commands do not pay for it.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

const decimalPattern = `\d+(?:[.,]\d+)?`

var (
	// barLine is a level alone, or with xob's "!", wob's style, or the three
	// colours that wob once took.
	barLine = lazyPattern(`^(` + decimalPattern + `(?: ?%| ?/ ?\d+)?)(?:(!)|\s+([A-Za-z][\w-]*)|(?: #?[[:xdigit:]]{6,8}){3})?$`)
	// countedThing follows a number that is no level, as in "3 files".
	countedThing = lazyPattern(`(?i)^(?:(?:file|byte|block|item|line|record|packet|package|test|object|job|second|minute|folder|dir)s?` +
		`|director(?:y|ies)|errors|warnings|passed|failed|skipped|total|[kmgt]i?b?|b|m?s)$`)
	// wpctlLine is what `wpctl get-volume` prints.
	wpctlLine = lazyPattern(`^Volume: (\d\.\d\d)( \[MUTED\])?$`)
	// percentage is one within a line. A letter or digit after the sign makes it
	// part of a name or an address, as in "v2%20final". The first form is that of
	// `brightnessctl -m`, whose commas are not decimal ones.
	percentage = lazyPattern(`(?:,(\d+)%,|,\d+,(\d+)%|(` + decimalPattern + `) ?%(?:$|[^[:alnum:]]))`)
	// statistic is a line whose percentage is not progress, from zip, gzip, zstd,
	// ffmpeg, ping or time.
	statistic = lazyPattern(`\((?:deflated|stored) |% -- (?:replaced|created)|% +\(.* => |muxing overhead|^\[\w+ @ 0x|% packet loss|% cpu `)
)

// read takes in a line of a pipe. It reports false for one that no meter wrote.
func (s *progressState) read(line string) (understood bool) {
	line = strings.TrimSpace(value.StripEscapes(line))
	// `curl -#` moves these signs to and fro when it does not know the length.
	if strings.Contains(line, "#") && strings.Trim(line, "#=-O ") == "" {
		return true
	}
	// With a length, it draws a bar that starts as "#" and spaces.
	if text, ok := strings.CutPrefix(line, "# "); ok && !strings.HasPrefix(text, " ") {
		s.text = text
		return true
	}
	percent, style, ok := readLevel(line)
	// A number of four digits is a year or a size.
	if !ok || percent >= 1000 {
		return false
	}
	// Rounding down keeps a job below 100 until it is done.
	s.percent = int(min(percent, value.MaxLevel))
	s.style = style
	return true
}

func readLevel(line string) (percent float64, style toast.Style, ok bool) {
	if match := barLine().FindStringSubmatch(line); match != nil {
		level, alternative, word := match[1], match[2] != "", match[3]
		percent, ok = value.Of(level).Percent()
		switch {
		case alternative:
			return percent, "alt", ok
		case countedThing().MatchString(word):
			return percent, "", ok && strings.Contains(level, "%")
		}
		return percent, toast.Style(word), ok
	}
	if match := wpctlLine().FindStringSubmatch(line); match != nil {
		if match[2] != "" {
			style = "muted"
		}
		fraction, ok := value.Of(match[1]).Number()
		return math.Round(fraction * 100), style, ok
	}
	if match := percentage().FindStringSubmatch(line); match != nil && !statistic().MatchString(line) {
		percent, ok = value.Of(strings.Join(match[1:], "")).Percent()
	}
	return percent, "", ok
}
