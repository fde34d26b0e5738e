// Package model says what a toast is: its content, its options and how it ends.
// The queue, the manager and the presenter all use these types, and this
// package knows none of them.
package model

import "github.com/toastd/toastd/internal/value"

// ID identifies an accepted toast. It is never 0.
type ID uint32

// Lane is the line that a toast waits in. Lanes never wait for each other.
type Lane uint8

// Messages show one after another. Levels and running jobs are Status, and show beside them.
const (
	Message Lane = iota
	Status
)

// Lanes names the lanes.
var Lanes = value.Keywords[Lane]{"message", "status"}

func (l Lane) String() string { return Lanes[l] }

// Delivery says how much it matters when, and whether, a toast is seen.
type Delivery uint8

// The deliveries.
const (
	NormalDelivery Delivery = iota
	// Immediate is for the answer to a key, which is of use now or never.
	Immediate
	// Assured is for the result of a long job, which waits for an idle user.
	Assured
)

// Deliveries names the deliveries.
var Deliveries = value.Keywords[Delivery]{"normal", "immediate", "assured"}

func (d Delivery) String() string { return Deliveries[d] }

// Reason is why a toast ended.
type Reason string

// The reasons that ToastHidden gives.
const (
	Expired    Reason = "expired"
	Cancelled  Reason = "cancelled"
	ClientGone Reason = "client-gone"
	Dismissed  Reason = "dismissed"
	Blocked    Reason = "blocked"
	Suppressed Reason = "suppressed"
	Stale      Reason = "stale"
	Failed     Reason = "error"
	Shutdown   Reason = "shutdown"
)
