// Package soak floods the real daemon, on X11 and on Wayland, and breaks what it
// depends on. A plain go test runs the short form, which judges neither time nor
// memory. This is the full one:
//
//	go test ./bench/soak -count=1 -v -timeout 30m -full
package soak
