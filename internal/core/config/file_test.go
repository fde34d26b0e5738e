package config

import (
	"encoding/binary"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"unicode/utf16"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func inUTF16(order binary.AppendByteOrder, text string) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = order.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

func TestWhatEditorsDoReadsTheSame(t *testing.T) {
	const clean = "# 🍞\n[text]\nfont = \"思源黑体 🍞\"\nsize = 20\n"
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, content := range map[string]string{
		"clean": clean, "mark": "\ufeff" + clean, "CRLF": crlf, "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16LE": inUTF16(binary.LittleEndian, "\ufeff"+crlf), "UTF-16BE": inUTF16(binary.BigEndian, "\ufeff"+clean),
		"UTF-16LE, unmarked": inUTF16(binary.LittleEndian, clean), "UTF-16BE, unmarked": inUTF16(binary.BigEndian, clean),
	} {
		if c, err := load(t, content); err != nil || c.Metrics.Font != "思源黑体 🍞" || c.Metrics.FontSize != 20 {
			t.Errorf("%s: got %v, %v", name, c, err)
		}
	}
}

func TestUnreadableFilesNameTheCause(t *testing.T) {
	for content, want := range map[string]string{
		"\xff\xfe[\x00t":                   "ends in half a character",
		"[text]\x00":                       "NUL bytes",
		strings.Repeat("#", maxFileSize+1): "larger than 1 MiB",
	} {
		if _, err := load(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := (File{Path: t.TempDir(), Optional: true}).Load(); err == nil || !strings.Contains(err.Error(), "is a directory") {
		t.Errorf("a folder gives %v", err)
	}
}

func TestOnlyTheDefaultPathMayBeMissing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "none.toml")
	if c, err := (File{Path: path, Optional: true}).Load(); err != nil || !reflect.DeepEqual(c, Default()) {
		t.Errorf("got %v, %v, want the defaults", c, err)
	}
	if _, err := (File{Path: path}).Load(); err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v, want an error with the path", err)
	}
}

func TestAFIFODoesNotHang(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fifo")
	testdesk.Must(t, syscall.Mkfifo(path, 0o600))
	loaded := make(chan error)
	go func() {
		_, err := File{Path: path}.Load()
		loaded <- err
	}()
	testdesk.Must(t, testdesk.Receive(t, "Load to return", loaded))
}
