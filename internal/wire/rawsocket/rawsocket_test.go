package rawsocket_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/rawsocket"
)

// onPairs runs a test on a wrapped connection, and on a detached one.
func onPairs(t *testing.T, test func(t *testing.T, near, far net.Conn)) {
	t.Helper()
	for name, wrap := range map[string]func(net.Conn) net.Conn{"Wrap": rawsocket.Wrap, "Detach": rawsocket.Detach} {
		t.Run(name, func(t *testing.T) {
			a, b := testdesk.SocketPair(t)
			near, far := wrap(a), wrap(b)
			t.Cleanup(func() { _, _ = near.Close(), far.Close() })
			test(t, near, far)
		})
	}
}

func TestMoreThanTheSocketHoldsArrivesWhole(t *testing.T) { onPairs(t, testLargeWrite) }

func testLargeWrite(t *testing.T, near, far net.Conn) {
	want := make([]byte, 4<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(want) // It never fails.
	sent := make(chan error, 1)
	go func() {
		_, err := near.Write(want)
		sent <- errors.Join(err, near.Close())
	}()
	got, err := io.ReadAll(far)
	testdesk.Must(t, errors.Join(err, <-sent))
	if !bytes.Equal(got, want) {
		t.Errorf("%d bytes were sent, and %d different ones arrived", len(want), len(got))
	}
}

func TestErrorsKeepTheirCause(t *testing.T) { onPairs(t, testErrors) }

func testErrors(t *testing.T, near, far net.Conn) {
	wantError := func(want error, transfer func([]byte) (int, error)) {
		t.Helper()
		if count, err := transfer(make([]byte, 1)); count != 0 || !errors.Is(err, want) {
			t.Errorf("got %d bytes and error %v, want %v", count, err, want)
		}
	}
	testdesk.Must(t, far.SetReadDeadline(time.Now().Add(time.Millisecond)))
	wantError(os.ErrDeadlineExceeded, far.Read)
	testdesk.Must(t, far.Close())
	wantError(net.ErrClosed, far.Read)
	wantError(net.ErrClosed, far.Write)
	wantError(io.EOF, near.Read)
	wantError(unix.EPIPE, near.Write)
}

func TestAWriteToAFrozenPeerEndsAtItsDeadlineOrAtClose(t *testing.T) {
	onPairs(t, func(t *testing.T, near, _ net.Conn) {
		tooMuch := make([]byte, 4<<20)
		testdesk.Must(t, near.SetWriteDeadline(time.Now().Add(10*time.Millisecond)))
		if _, err := near.Write(tooMuch); !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Errorf("got %v, want the deadline", err)
		}
		testdesk.Must(t, near.SetDeadline(time.Time{}))
		time.AfterFunc(10*time.Millisecond, func() { _ = near.Close() })
		if _, err := near.Write(tooMuch); !errors.Is(err, net.ErrClosed) {
			t.Errorf("got %v, want it closed", err)
		}
	})
}

func TestADetachedSocketReportsRoomOnlyWhileAWriteWaits(t *testing.T) {
	near, far := testdesk.SocketPair(t)
	raw, err := near.SyscallConn()
	testdesk.Must(t, err)
	var socket unix.Stat_t
	testdesk.Must(t, raw.Control(func(fd uintptr) { testdesk.Must(t, unix.Fstat(int(fd), &socket)) }))
	watch := regexp.MustCompile(fmt.Sprintf(`events: *(\w+) .* ino:%x `, socket.Ino))
	reportsRoom := func() bool {
		files, _ := filepath.Glob("/proc/self/fdinfo/*") // The pattern is valid.
		for _, file := range files {
			info, _ := os.ReadFile(file) // It may have been closed since.
			if found := watch.FindSubmatch(info); found != nil {
				if events, _ := strconv.ParseUint(string(found[1]), 16, 32); events&unix.EPOLLOUT != 0 {
					return true
				}
			}
		}
		return false
	}
	if !reportsRoom() {
		t.Fatal("the runtime no longer watches every socket for room, so Detach may go")
	}
	detached := rawsocket.Detach(near)
	t.Cleanup(func() { _ = detached.Close() })
	if reportsRoom() {
		t.Error("the socket reports room before any write")
	}

	tooMuch, sent := make([]byte, 4<<20), make(chan error)
	go func() {
		_, err := detached.Write(tooMuch)
		sent <- err
	}()
	testdesk.Eventually(t, "the write to wait for room", reportsRoom)
	_, err = io.CopyN(io.Discard, far, int64(len(tooMuch)))
	testdesk.Must(t, errors.Join(err, <-sent))
	if reportsRoom() {
		t.Error("the socket still reports room after the write")
	}
}
