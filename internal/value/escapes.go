package value

import (
	"strings"
	"unicode/utf8"
)

const (
	escape = '\x1b'
	// The one-character forms of ESC [ and of the sequences that carry a string.
	controlSequenceC1 = '\u009b'
	controlStringsC1  = "\u0090\u0098\u009d\u009e\u009f"
	// controlStrings follow ESC to start DCS, SOS, OSC, PM, APC and screen's title.
	controlStrings = "PX]^_k"
)

// StripEscapes removes what a program writes for a terminal and not for its
// reader: the escape sequences of ECMA-48, whole, and the backspaces with which
// man and cal make bold and underlined letters. Other text is returned as it is,
// without a copy.
func StripEscapes(text string) string {
	at := indexEscape(text)
	if at < 0 {
		return text
	}
	plain := make([]byte, 0, len(text))
	for ; at >= 0; at = indexEscape(text) {
		plain = append(plain, text[:at]...)
		introducer, size := utf8.DecodeRuneInString(text[at:])
		text = text[at+size:]
		switch introducer {
		case '\b':
			// The next character takes the place of the last, if there is a next.
			if last, size := utf8.DecodeLastRune(plain); last != '\n' && text != "" {
				plain = plain[:len(plain)-size]
			}
		case escape:
			text = skipEscape(text)
		case controlSequenceC1:
			text = skipControlSequence(text)
		default:
			text = skipControlString(text)
		}
	}
	return string(append(plain, text...))
}

func indexEscape(text string) int {
	return strings.IndexFunc(text, func(r rune) bool {
		return r == escape || r == '\b' || r == controlSequenceC1 || r >= 0x90 && r <= 0x9f && strings.ContainsRune(controlStringsC1, r)
	})
}

// skipEscape skips what follows ESC.
func skipEscape(text string) string {
	switch {
	case text == "":
		return ""
	case text[0] == '[':
		return skipControlSequence(text[1:])
	case strings.IndexByte(controlStrings, text[0]) >= 0:
		return skipControlString(text[1:])
	}
	return skipToFinalByte(text, '0')
}

func skipControlSequence(text string) string { return skipToFinalByte(text, '@') }

// skipToFinalByte skips parameters, which come before firstFinal in ASCII, and
// the byte that ends them. A sequence that was cut short takes no text with it.
func skipToFinalByte(text string, firstFinal byte) string {
	for text != "" && text[0] >= ' ' && text[0] < firstFinal {
		text = text[1:]
	}
	if text != "" && text[0] >= firstFinal && text[0] <= '~' {
		return text[1:]
	}
	return text
}

// skipControlString skips a window title, a link's address or an inline image.
// One that is never ended stops at the end of its line.
func skipControlString(text string) string {
	for i, r := range text {
		switch r {
		case '\a', '\u009c':
			return text[i+utf8.RuneLen(r):]
		case escape, '\n':
			// The usual end, ESC \, is an escape sequence of its own.
			return text[i:]
		}
	}
	return ""
}
