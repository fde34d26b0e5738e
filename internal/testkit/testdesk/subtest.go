package testdesk

import "testing"

// LendTo makes the desk serve a subtest until that ends: failures are the
// subtest's, and the programs that it starts stop with it. Subtests that share
// a desk must not run in parallel.
func (d *Desk) LendTo(t testing.TB) {
	owner := d.t
	d.t = t
	t.Cleanup(func() { d.t = owner })
}

// LendTo is Desk.LendTo for an X server.
func (x *X11) LendTo(t testing.TB) {
	owner := x.t
	x.t = t
	t.Cleanup(func() { x.t = owner })
}
