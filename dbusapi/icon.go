package dbusapi

import (
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// maxChecking bounds the icon checks in progress, as each may hold a whole file
// in memory.
const maxChecking = 2

// checkIcon answers with what is wrong with an icon, or with an empty string.
func (c *call) checkIcon() {
	c.runInOrder(true, func() {
		given := c.args[0].Value()
		// A key's theme icon does not wait for the checks of photographs.
		if model.IsFile(given) {
			c.checking <- struct{}{}
			defer func() { <-c.checking }()
		}
		icon, err := images.ParseIcon(given)
		if err == nil && icon != nil {
			err = c.CheckIcon(icon)
		}
		warning := ""
		if err != nil {
			warning = err.Error()
		}
		c.answer(results{buswire.String(warning)}, nil)
	})
}
