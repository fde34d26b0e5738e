// Package e2e tests the toastd binary from outside, on private buses, X servers
// and compositors. Each file covers one topic.
//
// Tests never assert that something is quick. They check order, and that
// nothing ends early; the manager's own tests have the exact times.
//
// Set TOASTD_SCREENSHOTS to a folder to keep each test's last screenshot.
package e2e
