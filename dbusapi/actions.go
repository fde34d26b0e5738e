package dbusapi

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/wire/buswire"
	"github.com/toastd/toastd/queue"
)

const (
	// maxActions and maxActionKey bound what is kept of a notification's actions.
	maxActions   = 16
	maxActionKey = 4096

	// originHint names the site that a web notification comes from. Without this
	// capability, Chromium starts the body with the site and an empty line.
	originHint = "x-kde-origin-name"
	// chromiumTimeoutMS is what Chromium asks for, whatever the text.
	chromiumTimeoutMS = 25_000
)

// readActions reads Notify's keys and labels, and the hints that come with actions.
func (n *notification) readActions(keysAndLabels, hints buswire.Item) {
	r := &n.request
	var texts []string
	for element := range keysAndLabels.Elements() {
		if len(texts) == 2*maxActions {
			break
		}
		texts = append(texts, element.Text())
	}
	for i := 0; i+1 < len(texts); i += 2 {
		// A key that was cut short would mean nothing to its sender.
		if texts[i] != "" && len(texts[i]) <= maxActionKey {
			r.Actions = append(r.Actions, model.Action{Key: texts[i], Label: value.Clip(texts[i+1], model.MaxName)})
		}
	}
	if len(r.Actions) == 0 {
		return
	}
	for key, hint := range hints.Entries() {
		switch key.Text {
		case "resident":
			r.Resident, _ = hint.Value().AsBool()
		case originHint:
			n.showOrigin(value.Clip(value.StripEscapes(hint.Text()), model.MaxName))
		}
	}
	// Every browser of Chromium's family gives a web page's notification these two.
	if n.desktopEntry != "" && hasAction(r.Actions, model.DefaultAction) && hasAction(r.Actions, "settings") {
		n.undoChromiumTiming()
	}
}

// showOrigin names the site in the title, so that a page cannot pass for an app.
func (n *notification) showOrigin(origin string) {
	content := &n.request.Content
	switch {
	case model.IsBlank(origin):
	case content.Title == "":
		content.Title = origin
	default:
		// A long title would push the site out of sight.
		const longestTitle = 60
		content.Title = value.Shorten(content.Title, longestTitle) + " · " + origin
	}
}

// undoChromiumTiming treats a web page's notification as an ordinary one.
// Chromium marks one that should stay as critical, only so that GNOME keeps it.
func (n *notification) undoChromiumTiming() {
	switch content := &n.request.Content; {
	case n.timeoutMS == chromiumTimeoutMS:
		n.timeoutMS = defaultTimeout
	case n.timeoutMS == neverExpires && content.Priority.Value == model.High:
		content.Priority = value.Some(model.Normal)
	}
}

func hasAction(actions []model.Action, key string) bool {
	return slices.ContainsFunc(actions, func(a model.Action) bool { return a.Key == key })
}

// invokeAction does what a click does with other daemons: it tells the sender,
// and then closes the notification unless that is resident.
func (c *call) invokeAction() {
	id, key := model.ID(c.args[0].Value().Int), cmp.Or(c.args[1].Text(), model.DefaultAction)
	c.withState(func(state *manager.State) {
		t, err := c.findActionable(state, id)
		if err == nil && !hasAction(t.Actions, key) {
			err = fmt.Errorf("%w: notification %d has no action %s; it has %s", manager.ErrNotFound, t.ID, value.Quote(key), quoteKeys(t.Actions))
		}
		if err != nil {
			c.refuse(err)
			return
		}
		c.answer(results{buswire.Uint32(t.ID)}, nil)
		c.conn.Emit(notificationsPath, notificationsName, "ActionInvoked", buswire.Uint32(c.open.ofToast[t.ID]), buswire.String(key))
		if !t.Resident {
			state.Remove(t.ID, model.Dismissed)
		}
	})
}

// findActionable returns the open notification with actions that an id means:
// its toast's id or its own, or 0 for the one on screen.
func (s *Server) findActionable(state *manager.State, id model.ID) (*queue.Toast, error) {
	isActionable := func(t *queue.Toast) bool { return len(t.Actions) > 0 && s.open.ofToast[t.ID] != 0 }
	if id == 0 {
		visible := state.Visible()
		if i := slices.IndexFunc(visible, isActionable); i >= 0 {
			return visible[i], nil
		}
		return nil, fmt.Errorf("%w: no notification on screen has actions", manager.ErrNotFound)
	}
	t := cmp.Or(state.Get(id), state.Get(s.open.toastOf[notificationID(id)]))
	switch {
	case t == nil:
		return nil, fmt.Errorf("%w: no open notification has the id %d", manager.ErrNotFound, id)
	case !isActionable(t):
		return nil, fmt.Errorf("%w: toast %d has no actions", manager.ErrNotFound, id)
	}
	return t, nil
}

func quoteKeys(actions []model.Action) string {
	keys := make([]string, len(actions))
	for i, action := range actions {
		keys[i] = value.Quote(action.Key)
	}
	return strings.Join(keys, ", ")
}

func describeActions(actions []model.Action) buswire.Dicts {
	list := make(buswire.Dicts, len(actions))
	for i, action := range actions {
		list[i] = buswire.Dict{}.With("key", buswire.String(action.Key)).With("label", buswire.String(action.Label))
	}
	return list
}
