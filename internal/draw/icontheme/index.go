package icontheme

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/toastd/toastd/internal/keyfile"
)

// index is what a theme's index.theme says, less the folders that hold nothing.
type index struct {
	name    string
	parents []string
	folders []folder
}

// folder holds icons drawn for sizes from smallest to largest device pixels.
type folder struct {
	path              string
	smallest, largest int
	scale             int
	// legacy marks bitmaps that a theme keeps only for old programs.
	legacy bool
}

// sizeDistance ranks a folder for a size. Shrinking an icon looks better than
// enlarging one, however much nearer the smaller one is.
func (f folder) sizeDistance(px int) int {
	const enlarging = 1 << 20
	if px > f.largest {
		return enlarging + px - f.largest
	}
	return max(0, f.smallest-px)
}

// foldersFor lists the theme's folders, those that suit a size first.
func (x *index) foldersFor(px int) []folder {
	ranked := slices.Clone(x.folders)
	slices.SortStableFunc(ranked, func(a, b folder) int {
		return cmp.Or(a.sizeDistance(px)-b.sizeDistance(px), (a.largest-a.smallest)-(b.largest-b.smallest), a.scale-b.scale)
	})
	return ranked
}

// readIndex reads a theme, which may be spread over several base folders. One
// that is not installed is empty.
func readIndex(bases []string, name string) *index {
	roots := slices.DeleteFunc(below(bases, name), func(root string) bool { return !hasEntries(root) })
	var file keyfile.File
	for _, root := range roots {
		file = keyfile.Read(filepath.Join(root, "index.theme"))
		if file != nil {
			break
		}
	}
	x := &index{name: name, parents: splitList(file.Get("Icon Theme", "Inherits"))}
	if file == nil {
		for _, root := range roots {
			x.folders = append(x.folders, guessFolders(root)...)
		}
		return x
	}
	for _, dir := range splitList(file.Get("Icon Theme", "Directories") + "," + file.Get("Icon Theme", "ScaledDirectories")) {
		for _, path := range below(roots, dir) {
			if hasEntries(path) {
				x.folders = append(x.folders, describeFolder(file, dir, path))
			}
		}
	}
	return x
}

func describeFolder(file keyfile.File, dir, path string) folder {
	number := func(key string, fallback int) int {
		if n, err := strconv.ParseUint(file.Get(dir, key), 10, 15); err == nil && n > 0 {
			return int(n)
		}
		return fallback
	}
	size, scale := number("Size", 1), number("Scale", 1)
	f := folder{path: path, smallest: size * scale, largest: size * scale, scale: scale, legacy: file.Get(dir, "Context") == "Legacy"}
	// A Threshold folder counts as Fixed, since its icons are scaled to fit.
	if file.Get(dir, "Type") == "Scalable" {
		f.smallest = number("MinSize", size) * scale
		f.largest = number("MaxSize", size) * scale
	}
	return f
}

// guessFolders reads the usual layout, such as 48x48/apps, where applications
// have installed icons but nothing has installed an index.
func guessFolders(root string) []folder {
	var folders []folder
	for _, sizeName := range listDir(root) {
		smallest, largest := 1, 1024
		width, _, _ := strings.Cut(sizeName, "x")
		if size, err := strconv.Atoi(width); err == nil {
			smallest, largest = size, size
		}
		for _, context := range listDir(filepath.Join(root, sizeName)) {
			if path := filepath.Join(root, sizeName, context); hasEntries(path) {
				folders = append(folders, folder{path: path, smallest: smallest, largest: largest, scale: 1})
			}
		}
	}
	return folders
}

// fallbackTheme names an installed theme that is likely to have the standard icons.
func fallbackTheme(bases []string) string {
	names := []string{"Adwaita", "breeze"}
	for _, base := range bases {
		names = append(names, listDir(base)...)
	}
	for _, name := range names {
		if name == "hicolor" || name == "locolor" {
			continue
		}
		for _, path := range below(bases, name+"/index.theme") {
			// Cursor themes have an index too, with no folders in it.
			if keyfile.Read(path).Get("Icon Theme", "Directories") != "" {
				return name
			}
		}
	}
	return ""
}

// hasEntries spares each lookup the hundreds of empty folders in hicolor.
func hasEntries(path string) bool {
	dir, err := os.OpenFile(path, os.O_RDONLY|syscall.O_DIRECTORY, 0)
	if err != nil {
		return false
	}
	defer func() { _ = dir.Close() }()
	names, _ := dir.Readdirnames(1)
	return len(names) > 0
}

func listDir(path string) []string {
	entries, _ := os.ReadDir(path) // A folder that cannot be read holds no icons.
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}

// splitList copies the items, so that they do not keep the whole file in memory.
func splitList(list string) []string {
	var items []string
	for item := range strings.SplitSeq(list, ",") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, strings.Clone(item))
		}
	}
	return items
}

// below joins a name to each of some folders.
func below(dirs []string, name string) []string {
	paths := make([]string, len(dirs))
	for i, dir := range dirs {
		paths[i] = filepath.Join(dir, name)
	}
	return paths
}
