package rawsocket_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/rawsocket"
)

func wrappedPair(t *testing.T) (near, far net.Conn) {
	t.Helper()
	a, b := testdesk.SocketPair(t)
	return rawsocket.Wrap(a), rawsocket.Wrap(b)
}

func TestMoreThanTheSocketHoldsArrivesWhole(t *testing.T) {
	near, far := wrappedPair(t)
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

func TestErrorsKeepTheirCause(t *testing.T) {
	near, far := wrappedPair(t)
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
