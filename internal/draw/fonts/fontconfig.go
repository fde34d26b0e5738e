package fonts

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-text/typesetting/font"

	"github.com/toastd/toastd/internal/xdg"
)

// fontconfig is the part of the desktop's font configuration that says where
// fonts are and which families a name such as sans-serif stands for.
type fontconfig struct {
	env      xdg.Env
	log      *slog.Logger
	language string
	visited  map[string]bool

	// stamps are those of the files and folders that were read or looked for.
	stamps  []stamp
	folders []string
	rules   []rule
}

// fontconfigVariables are all those that reading the configuration depends on.
var fontconfigVariables = []string{"FONTCONFIG_FILE", "FONTCONFIG_PATH", "HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_DATA_DIRS"}

func readFontconfig(language string, getenv func(string) string, log *slog.Logger) *fontconfig {
	c := &fontconfig{env: getenv, log: log, language: language, visited: map[string]bool{}}
	c.include(c.inConfigFolder(cmp.Or(getenv("FONTCONFIG_FILE"), "fonts.conf")))
	if len(c.folders) == 0 {
		c.folders = usualFolders(c.env)
	}
	c.folders = slices.DeleteFunc(c.folders, func(path string) bool { return !filepath.IsAbs(path) })
	return c
}

func usualFolders(env xdg.Env) []string {
	return []string{"/usr/share/fonts", "/usr/local/share/fonts", filepath.Join(env.DataHome(), "fonts"), filepath.Join(env.Home(), ".fonts")}
}

func (c *fontconfig) inConfigFolder(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	first, _, _ := strings.Cut(c.env("FONTCONFIG_PATH"), ":")
	return filepath.Join(cmp.Or(first, "/etc/fonts"), path)
}

func (c *fontconfig) include(path string) {
	c.stamps = append(c.stamps, stamp{path, modTime(path)})
	info, err := os.Stat(path)
	if err != nil {
		return
	}
	target, _ := filepath.EvalSymlinks(path)
	if c.visited[target] {
		return
	}
	c.visited[target] = true
	switch {
	case info.IsDir():
		children, _ := os.ReadDir(path)
		for _, child := range children {
			if ok, _ := filepath.Match("[0-9]*.conf", child.Name()); ok {
				c.include(filepath.Join(path, child.Name()))
			}
		}
	case info.Mode().IsRegular():
		root, err := readXML(path)
		if err != nil {
			c.log.Warn("skipping a fontconfig file that cannot be read", "file", path, "error", err)
			return
		}
		for _, e := range root.children {
			c.read(e, filepath.Dir(path))
		}
	}
}

func (c *fontconfig) read(e *element, folder string) {
	switch e.name {
	case "dir":
		if e.attribute("prefix") != "xdg" {
			c.folders = append(c.folders, c.path(e, folder))
			break
		}
		for _, base := range c.env.DataDirs() {
			c.folders = append(c.folders, filepath.Join(base, e.text))
		}
	case "include":
		if path := c.path(e, folder); path != "" {
			c.include(c.inConfigFolder(path))
		}
	case "alias":
		c.addRule(aliasRule(e))
	case "match":
		c.addRule(matchRule(e, c.language))
	}
}

func (c *fontconfig) addRule(r rule) {
	if len(r.edits) > 0 {
		c.rules = append(c.rules, r)
	}
}

// path resolves the text of an element in a file of the given folder.
func (c *fontconfig) path(e *element, folder string) string {
	switch prefix := e.attribute("prefix"); {
	case prefix == "xdg":
		return filepath.Join(c.env.ConfigHome(), e.text)
	case strings.HasPrefix(e.text, "~"):
		return filepath.Join(c.env.Home(), e.text[1:])
	case prefix == "relative" && !filepath.IsAbs(e.text):
		return filepath.Join(folder, e.text)
	}
	return e.text
}

type element struct {
	name, text string
	attributes []xml.Attr
	children   []*element
}

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// families returns the text of the children called name, ready for comparing.
func (e *element) families(name string) []string {
	var found []string
	for _, child := range e.children {
		if child.name == name {
			found = append(found, font.NormalizeFamily(child.text))
		}
	}
	return found
}

// readXML returns the outermost element of a file.
func readXML(path string) (*element, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	open := []*element{{}}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0], nil
		}
		if err != nil {
			return nil, err
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			child := &element{name: token.Name.Local, attributes: token.Attr}
			parent.children = append(parent.children, child)
			open = append(open, child)
		case xml.CharData:
			parent.text += string(bytes.TrimSpace(token))
		case xml.EndElement:
			open = open[:len(open)-1]
			if len(open) == 1 {
				return parent, nil
			}
		}
	}
}
