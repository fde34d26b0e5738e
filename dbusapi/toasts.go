package dbusapi

import (
	"cmp"
	"slices"

	"github.com/toastd/toastd/internal/core/history"
	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// app reads the first argument.
func (c *call) app() (string, error) {
	app := c.args[0].Text()
	return app, blameArgument("app", model.CheckApp(app))
}

// appAndToken reads the first two arguments.
func (c *call) appAndToken() (app, token string, err error) {
	app, err = c.app()
	token = c.args[1].Text()
	return app, token, cmp.Or(err, blameArgument("token", model.CheckLength(token, model.MaxName)))
}

func (c *call) enqueue() {
	r := &model.Request{Sender: c.Sender}
	var given []value.Pair
	var nameErr, durationErr, optionsErr error
	r.App, r.Token, nameErr = c.appAndToken()
	r.Content.Text = c.args[2].Text()
	r.Duration, durationErr = c.args[3].Value().AsDuration()
	if len(c.args) > 4 {
		given, optionsErr = readPairs("options", c.args[4])
	}
	textErr := model.CheckLength(r.Content.Text, model.MaxText)
	if err := cmp.Or(nameErr, blameArgument("text", textErr), blameArgument("duration", durationErr), optionsErr); err != nil {
		c.refuse(err)
		return
	}
	r.Content.Text = value.StripEscapes(r.Content.Text)
	r.Content.Spans = richtext.AlignColumns(r.Content.Text, nil)
	c.submit(r, slices.ContainsFunc(given, model.ReadsFile), func() (err error) {
		r.Content.Options, err = model.ParseOptions(given, images.Parser{})
		return err
	}, func(state *manager.State) {
		id, err := state.Enqueue(r)
		c.answer(results{buswire.Uint32(id)}, err)
	})
}

// submit takes a request through the steps that may be slow, on the bus reader
// when none is, and then runs enqueue, which answers.
func (c *call) submit(r *model.Request, readsFiles bool, complete func() error, enqueue func(*manager.State)) {
	var known bool
	r.System, known = c.knownSystem(c.Sender)
	c.runInOrder(readsFiles || !known, func() {
		if !known {
			r.System = c.findSystem(c.Sender)
		}
		if err := complete(); err != nil {
			c.refuse(err)
			return
		}
		if r.Content.Owned {
			c.watch(c.Sender)
		}
		c.Manager.Do(enqueue)
	})
}

func (c *call) cancel() {
	app, token, err := c.appAndToken()
	if err != nil {
		c.refuse(err)
		return
	}
	c.answerFromState(func(state *manager.State) (results, error) {
		return results{buswire.Bool(state.Cancel(c.Sender, app, token))}, nil
	})
}

func (c *call) cancelAll() {
	app, err := c.app()
	if err != nil {
		c.refuse(err)
		return
	}
	c.answerFromState(func(state *manager.State) (results, error) {
		return results{buswire.Uint32(state.CancelAll(c.Sender, app))}, nil
	})
}

func (c *call) dismiss() {
	c.answerFromState(func(state *manager.State) (results, error) {
		return results{buswire.Bool(state.Remove(model.ID(c.args[0].Value().Int), model.Dismissed))}, nil
	})
}

func (c *call) dismissVisible() {
	c.answerFromState(func(state *manager.State) (results, error) {
		return results{buswire.Uint32(state.DismissVisible())}, nil
	})
}

func (c *call) dismissAll() {
	c.answerFromState(func(state *manager.State) (results, error) { return results{buswire.Uint32(state.DismissAll())}, nil })
}

func (c *call) listToasts() {
	c.answerFromState(func(state *manager.State) (results, error) { return describeToasts(state.Toasts()), nil })
}

func (c *call) history() {
	c.answerFromState(func(state *manager.State) (results, error) { return describeToasts(state.History()), nil })
}

func (c *call) clearHistory() {
	c.answerFromState(func(state *manager.State) (results, error) {
		state.ClearHistory()
		return nil, nil
	})
}

func (c *call) replay() {
	c.answerFromState(func(state *manager.State) (results, error) {
		id, err := state.Replay(model.ID(c.args[0].Value().Int))
		return results{buswire.Uint32(id)}, err
	})
}

func (c *call) replayPrevious() {
	c.answerFromState(func(state *manager.State) (results, error) {
		id, err := state.ReplayPrevious()
		return results{buswire.Uint32(id)}, err
	})
}

func (c *call) getToast() {
	c.answerFromState(func(state *manager.State) (results, error) {
		r, err := state.Find(model.ID(c.args[0].Value().Int))
		return results{describeToast(r)}, err
	})
}

func describeToasts(records []history.Record) results {
	list := make(buswire.Dicts, len(records))
	for i, r := range records {
		list[i] = describeToast(r.Brief())
	}
	return results{list}
}

func describeToast(r history.Record) buswire.Dict {
	described := buswire.Dict{}.
		With("id", buswire.Uint32(r.ID)).
		With("app", buswire.String(r.App)).
		With("token", buswire.String(r.Token)).
		With("title", buswire.String(r.Title)).
		With("text", buswire.String(r.Text)).
		With("priority", buswire.String(r.Priority.String())).
		With("lane", buswire.String(r.Lane.String())).
		With("time", buswire.Int64(r.Accepted.UnixMilli())).
		With("owned", buswire.Bool(r.Owned)).
		With("private", buswire.Bool(r.Private)).
		With("visible", buswire.Bool(r.Visible)).
		With("shown", buswire.Bool(r.Shown)).
		With("missed", buswire.Bool(r.Missed))
	if r.Progress.Set {
		described = described.With("progress", buswire.Uint32(r.Progress.Value))
	}
	if len(r.URLs) > 0 {
		described = described.With("urls", buswire.Strings(r.URLs))
	}
	if len(r.Actions) > 0 {
		described = described.With("actions", describeActions(r.Actions))
	}
	if r.Reason != "" {
		described = described.With("reason", buswire.String(r.Reason))
	}
	return described
}
