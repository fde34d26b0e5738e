package toast

import (
	"context"
	"errors"
	"strings"
	"sync"
	"time"
)

const (
	// A bar that must stay is renewed, as one long duration would let it hold the
	// screen while others wait, and outlive its program on a notification server.
	renewEvery = 2 * time.Second
	renewFor   = 6 * time.Second
	// frame is the least time between two updates.
	frame = time.Second / 30
	// restartPatience is how long a result waits for a daemon that has just gone.
	restartPatience = 3 * time.Second
)

// Progress is the bar of a running job. It stays until [Progress.Done],
// [Progress.Stop] or [Progress.Cancel], or until the program exits. It comes back
// after a restart of the daemon, but not after the user has dismissed it.
//
// Set, SetText, SetTotal and Write never block, and cost little enough for an
// inner loop: only the latest state is sent, at most 30 times a second.
type Progress struct {
	toast *Toast
	// stays is whether it shows between changes too.
	stays bool
	// sending is held during a call, so that no update can follow the result.
	sending contextMutex

	mu             sync.Mutex
	text           string
	percent        int
	written, total int64
	// timer sends the next update: soon if one is pending, and else to renew the bar.
	timer   *time.Timer
	pending bool
	sent    time.Time
	// hidden is whether the bar has gone since it was last sent.
	accepted, hidden, dismissed, ended bool
	// err is that of the last update.
	err     error
	onError func(error)
}

// StartProgress shows a bar, with the program's name as its app. See [Client.StartProgress].
func StartProgress(ctx context.Context, text string, options ...Option) (*Progress, error) {
	return defaultClient().StartProgress(ctx, text, options...)
}

// StartProgress shows a bar at 0. The context is for this call alone. With
// [WithDuration] the bar hides after that long without a Set, until the next.
//
// The Progress is never nil, so that a job can go on without its bar. After an
// error it tries again once it is changed, and if it is dropped it costs nothing.
func (c *Client) StartProgress(ctx context.Context, text string, options ...Option) (*Progress, error) {
	const noDuration = -1
	p := &Progress{toast: c.MakeText("", noDuration, options...), text: text, sending: newContextMutex()}
	p.toast.Set(func(r *request) {
		level, _ := r.options["progress"].Value().(int64)
		p.percent, p.stays = int(level), r.duration == noDuration
		if p.stays {
			r.duration, r.isRenewed = renewFor, true
		}
	})
	p.toast.OnHidden(p.noteHidden)
	p.timer = time.AfterFunc(renewEvery, p.update)
	p.timer.Stop()
	err := p.Apply(ctx)
	if err != nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.timer.Stop()
		p.sent = time.Time{}
	}
	return p, err
}

// Set moves the bar, from 0 to 100, or up to 200 as for [WithProgress]. A value
// past either end counts as that end.
func (p *Progress) Set(percent int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.setPercent(min(max(percent, 0), maxLevel))
}

// SetText replaces the text.
func (p *Progress) SetText(text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if text != p.text {
		p.text = text
		p.sendSoon()
	}
}

// SetTotal says how many bytes fill the bar. Until then, Write only counts.
func (p *Progress) SetTotal(bytes int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.total = bytes
	p.count(0)
}

// Write counts bytes towards the total, as from an [io.TeeReader]. It never fails.
func (p *Progress) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.count(len(data))
	return len(data), nil
}

// OnError sets the function to call when updates, which are sent in the
// background, begin to fail. They are tried again all the same.
func (p *Progress) OnError(callback func(error)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.onError = callback
}

// Apply changes the bar's options, such as its style, and sends it at once. If
// they are invalid, the bar keeps those that it had.
func (p *Progress) Apply(ctx context.Context, options ...Option) error {
	return p.whileRunning(ctx, func(ctx context.Context) error {
		var before request
		p.toast.Set(func(r *request) { before = r.clone() })
		p.toast.Set(options...)
		err := p.sendBar(ctx)
		if errors.Is(err, ErrInvalidArgs) || errors.Is(err, ErrLimitsExceeded) {
			p.toast.Set(func(r *request) { *r = before })
		}
		return err
	})
}

// Done replaces the bar with the job's outcome: "Finished" if result is nil, and
// else "Failed" with its message, beneath the latest text. That toast is [Assured],
// outlives the program, and shows even if the bar was dismissed. Options change it.
//
// Done, Stop and Cancel work even if ctx has already ended, as it has when it
// ended the job. Only the first of them does anything, so Cancel can be deferred.
func (p *Progress) Done(ctx context.Context, result error, options ...Option) error {
	return p.end(ctx, func(ctx context.Context) error {
		p.mu.Lock()
		text, accepted := p.text, p.accepted
		p.mu.Unlock()
		style, outcome := Success, "Finished"
		if result != nil {
			style, outcome = Error, "Failed: "+result.Error()
		}
		p.toast.Set(func(r *request) {
			if r.word("title") == "" {
				WithTitle(clip(text))(r)
				text = ""
			}
			r.text, r.isRenewed = strings.TrimPrefix(clip(text)+"\n"+clip(outcome), "\n"), false
		})
		// The style's symbol tells the outcome, where the job's icon would not.
		p.toast.Set(Without("progress"), Without("icon"), WithStyle(style), WithDelivery(Assured), WithDuration(Long), Detached())
		p.toast.Set(options...)
		for giveUp := time.Now().Add(restartPatience); ; time.Sleep(frame) {
			err := p.toast.Show(ctx)
			isRestarting := accepted && (errors.Is(err, ErrNoDaemon) || errors.Is(err, ErrDaemonGone))
			if !isRestarting || time.Now().After(giveUp) {
				return err
			}
		}
	})
}

// Stop ends the job with no outcome. The bar stays just long enough for its last
// level to be read, even if the program exits.
func (p *Progress) Stop(ctx context.Context) error {
	return p.end(ctx, func(ctx context.Context) error {
		p.mu.Lock()
		isOver, err := !p.stays && p.hidden && !p.pending, p.err
		p.mu.Unlock()
		if isOver {
			return err
		}
		p.toast.Set(Detached())
		if p.stays {
			p.toast.Set(func(r *request) { r.duration, r.isRenewed = Short, false })
		}
		return p.sendBar(ctx)
	})
}

// Cancel removes the bar at once.
func (p *Progress) Cancel(ctx context.Context) error { return p.end(ctx, p.toast.Cancel) }

func (p *Progress) end(ctx context.Context, lastCall func(context.Context) error) error {
	if ctx.Err() != nil {
		ctx = context.WithoutCancel(ctx)
	}
	p.mu.Lock()
	wasEnded := p.ended
	p.ended = true
	p.timer.Stop()
	p.mu.Unlock()
	if wasEnded {
		return nil
	}
	ctx, cancel := withDefaultTimeout(ctx)
	defer cancel()
	if err := p.sending.lock(ctx); err != nil {
		return err
	}
	defer p.sending.unlock()
	return lastCall(ctx)
}

func (p *Progress) whileRunning(ctx context.Context, call func(context.Context) error) error {
	// No default timeout here: an update that gave up its turn would never be sent.
	if err := p.sending.lock(ctx); err != nil {
		return err
	}
	defer p.sending.unlock()
	p.mu.Lock()
	ended := p.ended
	p.mu.Unlock()
	if ended {
		return nil
	}
	return call(ctx)
}

// update runs on the timer.
func (p *Progress) update() {
	p.mu.Lock()
	wasFailing, callback := p.err != nil, p.onError
	p.mu.Unlock()
	err := p.whileRunning(context.Background(), p.sendBar)
	if err != nil && !wasFailing && callback != nil {
		callback(err)
	}
}

// sendBar needs p.sending.
func (p *Progress) sendBar(ctx context.Context) error {
	p.mu.Lock()
	text, percent, dismissed := p.text, p.percent, p.dismissed
	p.pending, p.hidden, p.sent = false, false, time.Now()
	p.mu.Unlock()
	if dismissed {
		// An update that crossed the dismissal has made a new toast.
		return p.toast.Cancel(ctx)
	}
	p.toast.SetText(clip(text))
	p.toast.SetProgress(percent)
	err := p.toast.Show(ctx)

	p.mu.Lock()
	defer p.mu.Unlock()
	p.err, p.accepted = err, p.accepted || err == nil
	if p.stays && !p.pending && !p.ended && !errors.Is(err, ErrClosed) {
		p.timer.Reset(renewEvery)
	}
	return err
}

func (p *Progress) noteHidden(reason Reason) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.hidden = true
	if p.stays && reason == Dismissed {
		p.sendSoon()
		p.dismissed = true
	}
}

// count, setPercent and sendSoon need p.mu.
func (p *Progress) count(bytes int) {
	p.written += int64(bytes)
	if p.total > 0 {
		// Rounding down keeps a job below 100 until it is done.
		p.setPercent(int(min(100*float64(p.written)/float64(p.total), 100)))
	}
}

func (p *Progress) setPercent(percent int) {
	// The same level again brings back a bar that hides, or that could not start.
	if percent != p.percent || !p.stays || p.sent.IsZero() {
		p.percent = percent
		p.sendSoon()
	}
}

func (p *Progress) sendSoon() {
	if !p.pending && !p.ended && !p.dismissed {
		p.pending = true
		p.timer.Reset(time.Until(p.sent.Add(frame)))
	}
}

// clip keeps a huge text, such as an error with a program's whole output, from
// costing the toast. It leaves far more than a toast can show.
func clip(text string) string { return mend(text[:min(len(text), maxText/8)]) }
