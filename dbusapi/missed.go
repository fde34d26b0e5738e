package dbusapi

import (
	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/wire/buswire"
)

func (c *call) missed() {
	c.answerFromState(func(state *manager.State) (results, error) { return describeToasts(state.Missed()), nil })
}

func (c *call) showMissed() {
	c.answerFromState(func(state *manager.State) (results, error) {
		count, err := state.ShowMissed()
		return results{buswire.Uint32(count)}, err
	})
}

func (c *call) clearMissed() {
	c.answerFromState(func(state *manager.State) (results, error) {
		state.ClearMissed()
		return nil, nil
	})
}
