// Package bench measures toastd beside the real dunst and mako, from outside,
// and prints the figures as Markdown. docs/performance.md gives the method.
//
//	go test ./bench -run '^$' -bench . -benchtime 1x -timeout 30m
package bench
