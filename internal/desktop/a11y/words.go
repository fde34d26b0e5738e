package a11y

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/toastd/toastd/internal/core/model"
)

// maxSpokenBytes is more than a toast shows, or anyone would listen to.
const maxSpokenBytes = 2048

// TextsOf gives the texts that a toast shows, one to a line, in reading order.
type TextsOf func(*model.Content) string

// wordsFor says a toast's texts, or its app's name if it has none, and then its
// level unless the texts give that.
func wordsFor(app string, content *model.Content, textsOf TextsOf) string {
	texts := speakable(textsOf(content))
	if texts == "" {
		texts = speakable(app)
	}
	if content.Progress.Set {
		percent := strconv.Itoa(content.Progress.Value) + "%"
		numbers := strings.FieldsFunc(texts, func(r rune) bool { return r != '%' && !unicode.IsDigit(r) })
		if !slices.Contains(numbers, percent) {
			texts += "\n" + percent
		}
	}
	return joinWithPauses(texts)
}

// joinWithPauses puts a full stop, at which a voice pauses, between lines that
// have no punctuation of their own.
func joinWithPauses(lines string) (joined string) {
	for line := range strings.Lines(lines) {
		line = strings.TrimSpace(line)
		last, _ := utf8.DecodeLastRuneInString(joined)
		switch {
		case joined == "" || line == "":
			joined += line
		case unicode.Is(unicode.Terminal_Punctuation, last):
			joined += " " + line
		default:
			joined += ". " + line
		}
	}
	return joined
}

// speakable shortens text and makes it a valid D-Bus string.
func speakable(text string) string {
	text = strings.ToValidUTF8(text[:min(len(text), maxSpokenBytes)], "")
	return strings.Clone(strings.TrimSpace(strings.ReplaceAll(text, "\x00", " ")))
}
