package fonts

import (
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/draw/late"
)

const (
	// maxLateFonts is how many fonts one piece of work waits for in vain. A mount
	// that hangs may hold hundreds that have the same character.
	maxLateFonts = 3
	// fontFolders names the work that looks at all of them.
	fontFolders = "the font folders"
	// maxCopyBytes admits the largest collection of Noto's CJK fonts.
	maxCopyBytes = 128 << 20
)

// inTime is late.Do for a library, which notes that it has had to do without.
func inTime[T any](l *Library, what string, work func() (T, error)) (T, error) {
	result, err := late.Do("font "+what, work)
	if errors.Is(err, late.ErrLate) {
		if l.problems[what] == "" {
			l.options.Log.Warn("drawing text without what is late", "waiting_for", what, "error", err)
		}
		l.problems[what] = fmt.Sprintf("%s: %v", what, err)
		l.incomplete = true
	}
	return result, err
}

// openInTime opens a font so that reading its glyphs never waits for a server.
func (l *Library) openInTime(path string) (fontFile, error) {
	if isEmbedded(path) {
		return openFile(path)
	}
	if l.lateFonts >= maxLateFonts {
		return fontFile{}, late.ErrLate
	}
	file, err := inTime(l, path, func() (fontFile, error) {
		file, err := openFile(path)
		if err != nil || !late.IsRemote(path) {
			return file, err
		}
		defer file.close()
		return file.inMemory()
	})
	l.lateFonts += oneIf(errors.Is(err, late.ErrLate))
	return file, err
}

// inMemory copies the font to a file that has no disk behind it.
func (f fontFile) inMemory() (fontFile, error) {
	if f.Size() > maxCopyBytes {
		return fontFile{}, fmt.Errorf("it is not on a local disk, and has more than %d MiB", maxCopyBytes>>20)
	}
	fd, err := unix.MemfdCreate("font", unix.MFD_CLOEXEC)
	if err != nil {
		return fontFile{}, err
	}
	f.opened = os.NewFile(uintptr(fd), "font")
	size, err := io.Copy(f.opened, f.SectionReader)
	if err != nil {
		f.close()
		return fontFile{}, err
	}
	f.SectionReader = io.NewSectionReader(f.opened, 0, size)
	return f, nil
}

// isCurrent reports whether nothing has changed since something was saved. While
// the folders cannot be asked, what was saved is the best that there is.
func (l *Library) isCurrent(s *sources, roots []string) bool {
	current, err := inTime(l, fontFolders, func() (bool, error) { return s.current(roots), nil })
	return current || err != nil
}
