package toast

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// DefaultTimeout ends a call whose context has no deadline, with an error that is
// [context.DeadlineExceeded]. It does not limit [Toast.Wait] or [Client.Watch].
const DefaultTimeout = 10 * time.Second

var errNoAnswer = fmt.Errorf("no answer in %v: %w", DefaultTimeout, context.DeadlineExceeded)

func withDefaultTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if _, hasDeadline := ctx.Deadline(); hasDeadline {
		return ctx, func() {}
	}
	return context.WithTimeoutCause(ctx, DefaultTimeout, errNoAnswer)
}

// contextError is ctx.Err(), and says so if the deadline was not the caller's.
func contextError(ctx context.Context) error {
	if errors.Is(context.Cause(ctx), errNoAnswer) {
		return errNoAnswer
	}
	return ctx.Err()
}
