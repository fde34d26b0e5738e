// Command manpage turns a page of docs/ into a man page, so that each has one source.
//
//	manpage VERSION PAGE.md OUTPUT.gz
package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "manpage:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 3 {
		return errors.New("want VERSION PAGE.md OUTPUT.gz")
	}
	version, source, target := args[0], args[1], args[2]
	page, err := os.ReadFile(source)
	if err != nil {
		return err
	}
	roff, err := render(string(page), version)
	if err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err = packer.Write(roff)
	if err := errors.Join(err, packer.Close()); err != nil {
		return err
	}
	return os.WriteFile(target, packed.Bytes(), 0o644)
}
