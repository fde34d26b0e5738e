// Package late waits for the disk only so long. Go cannot interrupt a read from
// a mount that has stopped answering, so the read is left behind on a goroutine
// of its own, and its caller goes on without the result.
package late

import (
	"errors"
	"fmt"
	"maps"
	"sync"
	"time"
)

const (
	// Timeout leaves a toast the time to show its text within a second.
	Timeout = 400 * time.Millisecond
	// shortTimeout holds just after some work was late: a toast may need several
	// files, and a mount hangs for all of them.
	shortTimeout = 50 * time.Millisecond
	// longTimeout holds for work that is asked for again just after it answered.
	// Otherwise a mount that is only slow would be late every time.
	longTimeout = 5 * time.Second
	justAfter   = time.Second
	// maxOverdue bounds the threads that are left behind.
	maxOverdue = 1000
)

// ErrLate means that the work is still waiting.
var ErrLate = errors.New("the file system has not answered")

// The threads are the process's, and so is this record of them.
var (
	mu sync.Mutex
	// overdue has the keys of the work that was left behind.
	overdue = map[string]bool{}
	// lastLate is when work was last left behind.
	lastLate time.Time
	// answeredAt is when each piece of late work ended, if that was just now.
	answeredAt = map[string]time.Time{}
	onAnswer   = func() {}
)

// OnAnswer sets what is called whenever work that was late ends. What was left
// out for its sake can then be asked for again.
func OnAnswer(answered func()) {
	mu.Lock()
	defer mu.Unlock()
	onAnswer = answered
}

// Do runs work that touches files, and returns ErrLate if that takes too long.
// It does so at once while earlier work with the same key, such as a path, is
// still late. The work may outlive the call, so it must change nothing that the
// caller goes on to use.
func Do[T any](key string, work func() (T, error)) (T, error) {
	return Within(TimeoutFor(key), key, work)
}

// TimeoutFor is how long Do would wait for some work now.
func TimeoutFor(key string) time.Duration {
	mu.Lock()
	defer mu.Unlock()
	maps.DeleteFunc(answeredAt, func(_ string, at time.Time) bool { return time.Since(at) > justAfter })
	if _, answered := answeredAt[key]; answered {
		return longTimeout
	}
	if time.Since(lastLate) < justAfter {
		return shortTimeout
	}
	return Timeout
}

// Within is Do with a limit of the caller's own.
func Within[T any](limit time.Duration, key string, work func() (T, error)) (none T, _ error) {
	mu.Lock()
	isHopeless := overdue[key] || len(overdue) >= maxOverdue
	mu.Unlock()
	if isHopeless {
		return none, ErrLate
	}
	var result T
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer Recover(&err)
		defer deflectSignals()()
		result, err = work()
	}()
	// The wait is in parts, so that a pause of the whole process on a busy machine uses up only one.
	const parts = 5
	for range parts {
		select {
		case <-done:
			return result, err
		case <-time.After(limit / parts):
		}
	}
	leaveBehind(key, done)
	return none, ErrLate
}

func leaveBehind(key string, done <-chan struct{}) {
	mu.Lock()
	defer mu.Unlock()
	overdue[key] = true
	lastLate = time.Now()
	go func() {
		<-done
		mu.Lock()
		delete(overdue, key)
		answeredAt[key] = time.Now()
		answered := onAnswer
		mu.Unlock()
		answered()
	}()
}

// Recover turns a panic into an error, when it is deferred. A parser's bug on a
// stranger's file should cost that file alone.
func Recover(err *error) {
	switch cause := recover().(type) {
	case nil:
	case error:
		*err = fmt.Errorf("gave up on it: %w", cause)
	default:
		*err = fmt.Errorf("gave up on it: %v", cause)
	}
}
