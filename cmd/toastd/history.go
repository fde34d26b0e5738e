package main

import (
	"errors"
	"os"

	"github.com/toastd/toastd/internal/core/history"
	"github.com/toastd/toastd/internal/xdg"
)

// keepHistory takes up the last run's history and has this run's saved. Toasts
// work without, so a fault is only reported.
func (r *reloader) keepHistory() {
	file, err := openHistory()
	if err != nil {
		r.log.Warn("the history will not outlive a restart", "error", err)
		return
	}
	restore := func() {
		earlier, err := file.Load()
		r.manager.Restore(earlier, file.Save)
		r.report("history", "The last run's history was not loaded", err)
	}
	if file.TryLock() {
		restore()
		return
	}
	r.log.Debug("another toastd has the saved history: this one takes it up when that one ends")
	go func() {
		file.Lock()
		restore()
	}()
}

func openHistory() (*history.File, error) {
	path := xdg.Env(os.Getenv).HistoryFile()
	if path == "" {
		return nil, errors.New("XDG_RUNTIME_DIR is not set")
	}
	return history.OpenFile(path)
}
