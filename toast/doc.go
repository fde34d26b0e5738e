// Package toast shows toasts: brief messages that never take the focus or a
// click. It is the client of the toastd daemon, and its one supported Go API.
//
// [Show] sends a toast and forgets it. The toast is detached, so it outlives
// the program:
//
//	err := toast.Show(ctx, "Backup finished")
//
// [MakeText] returns a [Toast] to update, cancel or wait for. It is owned, so it
// goes when the program does, seen or not. Wait for it, or pass [Detached]:
//
//	t := toast.MakeText("Uploading", toast.Long)
//	err := t.Show(ctx)
//	reason, err := t.Wait(ctx)
//
// [StartProgress] shows the bar of a long job, and then its outcome.
//
// These use the program's name as the app. A [Client] has a name of its own, and
// also manages the daemon. For users who have no toastd, [Fallback] and
// [WithFallback] turn to the desktop's own notifications.
//
// A call whose context has no deadline ends after [DefaultTimeout].
// Everything here is safe to use from any goroutine, and keeps working after the
// daemon or the bus restarts.
package toast
