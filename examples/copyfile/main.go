// Command copyfile copies a file with a bar, and then shows how that ended. Where
// there is no toastd, it uses the desktop's own notifications.
//
//	copyfile debian.iso /media/stick/debian.iso
package main

import (
	"context"
	"errors"
	"io"
	"log"
	"os"
	"path/filepath"

	"github.com/toastd/toastd/toast"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: copyfile SOURCE TARGET")
	}
	ctx, source, target := context.Background(), os.Args[1], os.Args[2]

	client := toast.NewClient("copyfile", toast.WithFallback())
	// The copy matters more than its bar, so it goes ahead even if there is none.
	bar, _ := client.StartProgress(ctx, "Copying "+filepath.Base(source), toast.WithIcon("edit-copy-symbolic"))
	result := copyFile(source, target, bar)
	if err := bar.Done(ctx, result); err != nil {
		log.Print("cannot show the outcome: ", err)
	}
	if result != nil {
		log.Fatal(result)
	}
}

func copyFile(source, target string, bar *toast.Progress) error {
	in, err := os.Open(source)
	if err != nil {
		return err
	}
	defer in.Close() //nolint:errcheck // It was only read.
	info, err := in.Stat()
	if err != nil {
		return err
	}
	out, err := os.OpenFile(target, os.O_WRONLY|os.O_CREATE|os.O_EXCL, info.Mode().Perm())
	if err != nil {
		return err
	}
	bar.SetTotal(info.Size())
	_, err = io.Copy(io.MultiWriter(out, bar), in)
	return errors.Join(err, out.Close())
}
