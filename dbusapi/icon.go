package dbusapi

import (
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// maxChecking bounds the icon checks in progress, as each may hold a whole file
// in memory. They do not count towards maxReading, so that checking a
// photograph delays nobody's toast.
const maxChecking = 2

// checkIcon answers with what is wrong with an icon, or with an empty string.
func (c *call) checkIcon() {
	c.runInOrder(true, func() {
		c.checking <- struct{}{}
		defer func() { <-c.checking }()
		icon, err := images.ParseIcon(c.args[0].Value())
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
