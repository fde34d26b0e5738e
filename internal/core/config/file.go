package config

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"syscall"
	"unicode/utf16"

	"github.com/toastd/toastd/internal/core/model"
)

const maxFileSize = 1 << 20

// File is where the config comes from.
type File struct {
	Path string
	// Optional makes a missing file mean the defaults.
	Optional bool
	// Pictures reads the icons that styles and rules name.
	Pictures model.PictureParser
}

// Load reads and checks the file, and those that it includes. The error has a
// line for each fault.
func (f File) Load() (*Config, error) { return f.read().parse(f.Pictures) }

// servesNotifications finds that setting in text that need not be valid TOML. No other key has its name.
const servesNotifications = `(?im)^[^#\n]*\benabled\s*=\s*["']?(true|yes|on|1)\b`

// Fallback is what to run on if Load fails: the defaults, but still serving
// notifications if the files ask for that, as no other daemon will.
func (f File) Fallback() *Config {
	c := Default()
	setting := regexp.MustCompile(servesNotifications)
	c.Notifications = slices.ContainsFunc(f.read().sources, func(s source) bool { return setting.Match(s.data) })
	return c
}

func readBytes(path string) ([]byte, fs.FileInfo, error) {
	// Without O_NONBLOCK, opening a FIFO that nobody writes to would hang.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close() //nolint:errcheck // Nothing was written.
	info, err := file.Stat()
	if err != nil {
		return nil, nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, nil, fmt.Errorf("%s is larger than %d MiB", path, maxFileSize>>20)
	}
	return data, info, err
}

// toUTF8 undoes what editors do to a file: byte-order marks, UTF-16, CRLF and CR.
func toUTF8(data []byte) ([]byte, error) {
	if order := utf16Order(data); order != nil {
		if len(data)%2 != 0 {
			return nil, errors.New("the file is UTF-16 and ends in half a character")
		}
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		data = []byte(string(utf16.Decode(units)))
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("the file holds NUL bytes: save it as UTF-8 or UTF-16 text")
	}
	data = bytes.TrimLeft(data, "\ufeff")
	data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(data, []byte("\r"), []byte("\n")), nil
}

// utf16Order goes by the mark, or else by the zero half of the first character,
// which in TOML is ASCII.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case len(data) < 2:
		return nil
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return binary.LittleEndian
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return binary.BigEndian
	}
	return nil
}
