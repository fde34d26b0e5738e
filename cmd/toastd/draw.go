package main

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/screen/presenter"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/xdg"
)

// sketch is a toast that is drawn to a file, and the screen that it is drawn for.
type sketch struct {
	content model.Content
	screen  display.Screen
	config  config.Config
}

// drawToFile serves --draw, which needs no bus or display. Each argument is
// KEY=VALUE: the text, the app, an option, or the scale or scheme to draw in.
func drawToFile(path string, args []string, cfg *config.Config, log *slog.Logger) int {
	s, err := parseSketch(args, cfg)
	if err != nil {
		fmt.Fprintln(os.Stderr, "toastd:", err)
		return exitUsage
	}
	s.reportUnmatchedFields(os.Stderr)
	if err := s.save(path, log); err != nil {
		fmt.Fprintln(os.Stderr, "toastd:", err)
		return exitFailure
	}
	return 0
}

func parseSketch(args []string, cfg *config.Config) (*sketch, error) {
	s := &sketch{config: *cfg, screen: display.Screen{Area: image.Pt(1920, 1080), Scale: 1, Translucent: true}}
	s.content.App = manager.OwnApp
	for _, arg := range args {
		key, text, found := strings.Cut(arg, "=")
		if !found {
			return nil, value.Of(arg).Want("KEY=VALUE after any flags, such as text=Hello or layout=hud")
		}
		if err := s.set(strings.ToLower(key), text); err != nil {
			return nil, fmt.Errorf("%s: %w", value.Quote(key), err)
		}
	}
	return s, cfg.CheckContent(&s.content)
}

func (s *sketch) set(key, text string) (err error) {
	switch {
	case key == "text":
		s.content.Text = value.StripEscapes(text)
		return model.CheckLength(text, model.MaxText)
	case key == "app":
		s.content.App = text
		return model.CheckApp(text)
	case key == "scale":
		s.screen.Scale, err = value.Of(text).AsFloat(0.5, 8)
		return err
	case key == "scheme":
		s.config.Scheme, err = value.Keywords[config.Scheme]{"auto", "dark", "light"}.Parse(value.Of(text))
		return err
	case key == "layout" && !layout.IsDescription(text) && (model.IsPath(text) || strings.HasSuffix(text, ".json")):
		text, err = readLayoutFile(text)
	case (key == "view" || key == "icon" && (model.IsPath(text) || isFile(text))) && !strings.HasPrefix(text, "file://"):
		text, err = filepath.Abs(value.ExpandHome(text))
	}
	if err != nil {
		return err
	}
	return s.content.Set(key, value.Of(text), images.Parser{})
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func readLayoutFile(path string) (string, error) {
	file, err := os.Open(value.ExpandHome(path))
	if err != nil {
		return "", err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	data, err := io.ReadAll(io.LimitReader(file, layout.MaxBytes+1))
	switch {
	case err != nil:
		return "", err
	case len(data) > layout.MaxBytes:
		return "", fmt.Errorf("%s has more than %d bytes", value.Quote(path), layout.MaxBytes)
	}
	// What does not start as JSON would otherwise be taken for a layout's name.
	description := strings.TrimPrefix(string(data), "\ufeff")
	if _, err := layout.Parse(description); err != nil {
		return "", fmt.Errorf("%s: %w", value.Quote(path), err)
	}
	return description, nil
}

// reportUnmatchedFields catches a misspelt name, which would only leave a gap in the picture.
func (s *sketch) reportUnmatchedFields(out io.Writer) {
	chosen, _ := s.config.Layout(&s.content)
	if described := s.content.Layout.Described; described != nil && described != chosen {
		fmt.Fprintln(out, "toastd: the layout shows nothing of this toast, so the default layout is drawn")
		chosen = described
	}
	named := chosen.FieldNames()
	for _, name := range named {
		if _, given := s.content.Fields[name]; !given && name != layout.AppName {
			fmt.Fprintf(out, "toastd: {%s} is empty, as field.%s is not given\n", name, name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.content.Fields)) {
		if !slices.Contains(named, name) {
			fmt.Fprintf(out, "toastd: field.%s is not shown, as the layout has no {%s}\n", name, name)
		}
	}
}

func (s *sketch) save(path string, log *slog.Logger) error {
	stage := presenter.New(presenter.Options{Renderer: newRenderer(log), Loader: images.NewLoader(os.Getenv), RTL: isRTL(xdg.Env(os.Getenv).Locale()), Log: log})
	picture, err := stage.DrawAlone(&s.content, scene.Look{Config: &s.config}, s.screen)
	if err != nil {
		return err
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture.Pixels); err != nil {
		return err
	}
	return os.WriteFile(path, encoded.Bytes(), 0o644)
}
