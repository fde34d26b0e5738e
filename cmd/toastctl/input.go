package main

import (
	"context"
	"io"
	"os"

	"golang.org/x/sys/unix"
)

func inputIsTerminal() bool {
	_, err := unix.IoctlGetTermios(unix.Stdin, unix.TCGETS)
	return err == nil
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
