package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/toastd/toastd/internal/value"
)

const includeKey = "include"

// A source is one file of the config.
type source struct {
	path    string
	data    []byte
	entries []entry
}

// A reader gathers the config file and those that it includes.
type reader struct {
	report
	// sources are in the order in which they apply: each after those that it includes.
	sources []source
	// sought has every path that was tried, as a change at any of them matters.
	sought []string
	// seen has the files that have been opened, and unfinished those whose includes are being read.
	seen, unfinished []fs.FileInfo
}

func (f File) read() *reader {
	r := &reader{}
	if err := r.readFile(f.Path); err != nil && (!f.Optional || !errors.Is(err, fs.ErrNotExist)) {
		r.faults = append(r.faults, fmt.Errorf("cannot read the config: %w", err))
	}
	return r
}

// readFile returns an error if the file cannot be used at all, which is the fault of whatever named it.
func (r *reader) readFile(path string) error {
	r.sought = append(r.sought, path)
	data, info, err := readBytes(path)
	if err != nil {
		return err
	}
	isThis := func(other fs.FileInfo) bool { return os.SameFile(info, other) }
	switch {
	case slices.ContainsFunc(r.unfinished, isThis):
		return fmt.Errorf("%s includes itself through this line, which is a loop", path)
	case slices.ContainsFunc(r.seen, isThis):
		return nil
	}
	r.seen = append(r.seen, info)
	r.unfinished = append(r.unfinished, info)
	r.readSource(path, data)
	r.unfinished = r.unfinished[:len(r.unfinished)-1]
	return nil
}

func (r *reader) readSource(path string, data []byte) {
	data, err := toUTF8(data)
	if err != nil {
		r.faults = append(r.faults, fmt.Errorf("%s: %w", path, err))
		return
	}
	s := source{path: path, data: data}
	if line, err := checkSyntax(data); err != nil {
		r.faults = append(r.faults, fmt.Errorf("%s:%d: %w", path, line, err))
		r.sources = append(r.sources, s)
		return
	}
	for _, e := range flatten(data) {
		if slices.Equal(e.key, []string{includeKey}) {
			r.include(path, e)
		} else {
			s.entries = append(s.entries, e)
		}
	}
	r.sources = append(r.sources, s)
}

func (r *reader) include(from string, e entry) {
	names := e.elements
	if e.kind != arrayEntry {
		names = []value.Value{e.described()}
	}
	for _, name := range names {
		if name.Kind != value.String || name.Text == "" {
			r.note(from, e, name.Want(`paths, such as ["colors.toml"]`))
			continue
		}
		path := value.ExpandHome(name.Text)
		if !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(from), path)
		}
		err := r.readFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			// The program that writes it may not have run yet.
			err = warning("there is no " + value.Quote(path) + ", so it is left out until there is")
		}
		r.note(from, e, err)
	}
}
