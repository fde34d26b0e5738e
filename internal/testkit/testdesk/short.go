package testdesk

import "testing"

// NeedsSystem marks a test that needs more than Go: other programs, or fonts
// and icons from the distribution. `make check` runs with -short and leaves such
// tests out. Every other run includes them, and fails if something is missing.
func NeedsSystem(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("needs installed programs or fonts: run `make test`")
	}
}
