package x11

import (
	"slices"
	"time"

	"github.com/BurntSushi/xgb/xproto"
)

// raiseBudget ends a fight with another window that insists on being on top:
// once toasts stop answering, it has no reason to go on.
type raiseBudget struct {
	since time.Time
	spent int
}

const raisesPerSecond = 20

// trySpend reports whether toasts may be raised once more.
func (r *raiseBudget) trySpend() bool {
	if now := time.Now(); now.Sub(r.since) > time.Second {
		*r = raiseBudget{since: now}
	}
	r.spent++
	return r.spent <= raisesPerSecond
}

// restack puts toasts back on top after other windows have moved, or out of
// sight behind an active cover.
func (b *backend) restack() {
	var onTop []*surface
	for _, w := range b.shown {
		if behindCover := b.desktop.isCovered(w.surface.bounds); behindCover != w.surface.lowered {
			w.surface.moveInStack(behindCover)
		}
		if !w.surface.lowered {
			onTop = append(onTop, w.surface)
		}
	}
	if len(onTop) == 0 {
		return
	}
	stack := b.conn.Children(b.root)
	lowest := slices.IndexFunc(stack, func(window xproto.Window) bool {
		return slices.ContainsFunc(onTop, func(s *surface) bool { return s.window == window })
	})
	covered := lowest >= 0 && slices.ContainsFunc(stack[lowest:], func(window xproto.Window) bool { return !b.conn.Owns(window) })
	// A window that has not been inspected may be a locker. The next catchUp will tell.
	if !covered || b.inbox.hasUninspected() {
		return
	}
	if b.raises.trySpend() {
		for _, s := range onTop {
			s.moveInStack(false)
		}
	}
}
