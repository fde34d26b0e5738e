// Package examples holds scripts to copy, and tests that run them and the
// commands in the manual against a real daemon.
package examples
