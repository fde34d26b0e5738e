package presenter

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

const (
	// taskTimeout is how long a pass waits for a task. Nearly all take under a
	// millisecond. The rest are left to finish alone, and then ask for a pass.
	taskTimeout = 5 * time.Millisecond
	// maxTasks bounds the memory of those of one kind that are left so.
	maxTasks = 5
)

// tasks runs work on what others made, such as decoding a picture or drawing a
// layout, off the presenter's goroutine. However slow one is, it holds up only
// its own app and lane.
type tasks struct {
	running  []*task
	finished func()
}

// An appLane is an app's toasts in one lane. It has one task of a kind at a time.
type appLane struct {
	app  string
	lane model.Lane
}

func appLaneOf(content *model.Content) appLane { return appLane{content.App, content.Lane.Value} }

type task struct {
	appLane appLane
	done    chan struct{}
}

func (t *task) isRunning() bool {
	if t == nil {
		return false
	}
	select {
	case <-t.done:
		return false
	default:
		return true
	}
}

// hasRoom reports whether an appLane may start a task. If not, a pass follows when it may.
func (ts *tasks) hasRoom(from appLane) bool {
	ts.running = slices.DeleteFunc(ts.running, func(t *task) bool { return !t.isRunning() })
	return len(ts.running) < maxTasks && !slices.ContainsFunc(ts.running, func(t *task) bool { return t.appLane == from })
}

// start runs work, and waits for it no longer than taskTimeout.
func (ts *tasks) start(from appLane, work func()) *task {
	t := &task{from, make(chan struct{})}
	go func() {
		defer close(t.done)
		growStack(0)
		work()
	}()
	timer := time.NewTimer(taskTimeout)
	defer timer.Stop()
	select {
	case <-t.done:
	case <-timer.C:
		ts.running = append(ts.running, t)
		go func() {
			<-t.done
			ts.finished()
		}()
	}
	return t
}

// growStack gives a new goroutine in one step the stack that shaping text needs.
// Growing it later, under many frames, adds a tenth to the time of an update.
//
//go:noinline
func growStack(at int) byte {
	var room [24 << 10]byte
	return room[at]
}
