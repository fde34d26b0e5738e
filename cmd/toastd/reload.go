package main

import (
	"context"
	"errors"
	"log/slog"
	"path/filepath"
	"reflect"
	"strings"
	"sync"

	"github.com/toastd/toastd/dbusapi"
	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/value"
)

// faultDuration is how long the toast about a bad file stays.
const faultDuration = value.Duration(8000)

// reloader keeps the daemon in step with its config and policy files.
type reloader struct {
	config  config.File
	store   *policy.Store
	manager *manager.Manager
	server  *dbusapi.Server
	log     *slog.Logger
	// mu keeps an older reading of a file from being applied after a newer one.
	mu sync.Mutex
	// hasLoaded is whether the config has ever been good.
	hasLoaded bool
}

func (r *reloader) start(ctx context.Context) {
	r.mu.Lock()
	defer r.mu.Unlock()
	_ = r.loadPolicy() // It has been reported, and toasts work without.
	if err := r.config.Watch(ctx, r.reloadAndLog); err != nil {
		r.log.Warn("cannot watch the config: run `toastctl reload` after a change", "error", err)
	}
	// It may have changed before the watch began, as theme switchers also run at login.
	_ = r.loadConfig() // It has been reported.
}

// reloadAndLog is reload for those with nobody to return an error to.
func (r *reloader) reloadAndLog() { _ = r.reload() }

// reload keeps what is in force in place of a file that is bad.
func (r *reloader) reload() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	err := r.loadConfig()
	if err == nil {
		r.server.FollowConfig()
		r.log.Info("config reloaded", "path", r.config.Path)
	}
	return errors.Join(err, r.loadPolicy())
}

func (r *reloader) loadConfig() error {
	cfg, err := r.config.Load()
	if err == nil {
		// A new config has the fonts loaded afresh, which the start has only just done.
		if r.hasLoaded || !reflect.DeepEqual(cfg, r.manager.Config()) {
			r.manager.Do(func(s *manager.State) { s.Configure(cfg) })
		}
		r.hasLoaded = true
		for _, warning := range cfg.Warnings {
			r.log.Warn("check the config", "warning", warning)
		}
	}
	title := "Config not loaded: running on the defaults"
	if r.hasLoaded {
		title = "Config not reloaded: keeping the last good one"
	}
	r.report("config", title, err)
	return err
}

func (r *reloader) loadPolicy() error {
	err := r.store.Load()
	r.report("policy", "Saved app settings not loaded", err)
	return err
}

// report logs a file's fault and shows it in a toast, or takes that toast away.
func (r *reloader) report(token, title string, fault error) {
	if fault == nil {
		r.manager.Do(func(s *manager.State) { s.Cancel("", manager.OwnApp, token) })
		return
	}
	r.log.Error(title, "error", fault)
	request := &model.Request{App: manager.OwnApp, Token: token, System: true, Duration: faultDuration}
	request.Content.Title = title
	request.Content.Style = "error"
	request.Content.Priority = value.Some(model.High)
	request.Content.Text = strings.ReplaceAll(fault.Error(), filepath.Dir(r.config.Path)+"/", "")
	// At login the user may not be there yet.
	request.Content.Delivery = value.Some(model.Assured)
	r.manager.Do(func(s *manager.State) {
		if _, err := s.Enqueue(request); err != nil {
			r.log.Warn("cannot say so in a toast", "error", err)
		}
	})
}
