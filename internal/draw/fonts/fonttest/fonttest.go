// Package fonttest names the fonts that tests draw with, so that their results
// do not depend on what else is installed.
package fonttest

import (
	"encoding/binary"
	"os"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const noto = "/usr/share/fonts/truetype/noto/"

// Fonts from Debian's fonts-noto-core, fonts-noto-cjk and fonts-noto-color-emoji.
const (
	Regular    = noto + "NotoSans-Regular.ttf"
	Bold       = noto + "NotoSans-Bold.ttf"
	Italic     = noto + "NotoSans-Italic.ttf"
	Serif      = noto + "NotoSerif-Regular.ttf"
	Arabic     = noto + "NotoSansArabic-Regular.ttf"
	Naskh      = noto + "NotoNaskhArabic-Regular.ttf"
	Hebrew     = noto + "NotoSansHebrew-Regular.ttf"
	Devanagari = noto + "NotoSansDevanagari-Regular.ttf"
	Bengali    = noto + "NotoSansBengali-Regular.ttf"
	Tamil      = noto + "NotoSansTamil-Regular.ttf"
	Thai       = noto + "NotoSansThai-Regular.ttf"
	Symbols    = noto + "NotoSansSymbols2-Regular.ttf"
	Emoji      = noto + "NotoColorEmoji.ttf"
	CJK        = "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc"
)

// Fonts that All leaves out, from fonts-noto-core, fonts-dejavu-core and fonts-inter-variable.
const (
	Nastaliq = noto + "NotoNastaliqUrdu-Regular.ttf"
	Tibetan  = noto + "NotoSerifTibetan-Regular.ttf"
	Mono     = "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf"
	Variable = "/usr/share/fonts/truetype/inter-vf/Inter.var.ttf"
)

// DamagedNastaliq has one wrong bit in GSUB's count of scripts, which makes go-text v0.3.5 allocate gigabytes.
func DamagedNastaliq(t testing.TB) []byte {
	t.Helper()
	font, err := os.ReadFile(Nastaliq)
	testdesk.Must(t, err)
	const headerSize, recordSize = 12, 16
	record := font[headerSize:]
	for string(record[:4]) != "GSUB" {
		record = record[recordSize:]
	}
	gsub := font[binary.BigEndian.Uint32(record[8:]):]
	scriptCount := gsub[binary.BigEndian.Uint16(gsub[4:]):]
	scriptCount[0] ^= 0x10
	return font
}

// All returns the fonts of the first list, and fails the test if one is not installed.
func All(t testing.TB) []string {
	t.Helper()
	testdesk.NeedsSystem(t)
	all := []string{Serif, Naskh, Regular, Bold, Italic, Arabic, Hebrew, Devanagari, Bengali, Tamil, Thai, Symbols, Emoji, CJK}
	for _, path := range all {
		if _, err := os.Stat(path); err != nil {
			t.Fatalf("install fonts-noto-core, fonts-noto-cjk and fonts-noto-color-emoji: %v", err)
		}
	}
	return all
}
