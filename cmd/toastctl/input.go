package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"golang.org/x/sys/unix"
)

func isTerminal(file *os.File) bool {
	_, err := unix.IoctlGetTermios(int(file.Fd()), unix.TCGETS)
	return err == nil
}

// inputIsSharedWithParent tells the input of a loop, which the shell holds open
// too, from a pipe or file that was meant for this command alone.
func inputIsSharedWithParent() bool {
	ours, err := os.Stdin.Stat()
	if err != nil || ours.Mode()&os.ModeDevice != 0 {
		return false
	}
	parents, err := os.Stat(fmt.Sprintf("/proc/%d/fd/0", os.Getppid()))
	return err == nil && os.SameFile(ours, parents)
}

// readAll reads a file, or standard input for "-". A signal ends the wait for
// a pipe that stays open.
func readAll(ctx context.Context, path string, limit int) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		file, err := os.Stdin, error(nil)
		if path != "-" {
			file, err = os.Open(path)
		}
		if err == nil {
			data, err = io.ReadAll(io.LimitReader(file, int64(limit)+1))
		}
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		if len(data) > limit {
			return nil, badUsage("the input is too long: want at most %d KiB", limit>>10)
		}
		if err != nil {
			return nil, badUsage("%v", err)
		}
		return data, nil
	}
}
