package wlwire

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func pair(t *testing.T) (*Client, *Socket) {
	t.Helper()
	client, server := testdesk.SocketPair(t)
	return NewClient(client), NewServerSocket(server)
}

func deliver(t *testing.T, server *Socket, c *Client) {
	t.Helper()
	testdesk.Must(t, errors.Join(server.Flush(), c.Receive(), c.Dispatch()))
}

func TestLongMessageThatArrivesInPieces(t *testing.T) {
	c, server := pair(t)
	var got string
	want := strings.Repeat("title", 3000)
	var data []byte
	encode(&data, c.New(func(m *Message) { got = m.Text() }), 0).Text(want)
	for piece := range slices.Chunk(data, 7) {
		server.out = append(server.out, piece...)
		deliver(t, server, c)
	}
	if got != want {
		t.Errorf("got %d bytes, want %d", len(got), len(want))
	}
	testdesk.Must(t, server.Close())
	if err := c.Receive(); !errors.Is(err, io.EOF) {
		t.Errorf("after a hang-up, got error %v", err)
	}
}

func TestIDIsReusedOnlyOnceTheCompositorFreesIt(t *testing.T) {
	c, server := pair(t)
	id := c.New(func(*Message) { t.Error("a destroyed object got an event") })
	c.Destroy(id, 0)
	if c.New(nil) == id {
		t.Fatal("the id was reused while events could be on their way")
	}
	server.Send(id, 0)
	server.Send(Display, DisplayDeleteIDEvent).ID(id)
	deliver(t, server, c)
	if next := c.New(nil); next != id {
		t.Errorf("got id %d, want %d again", next, id)
	}
}

func TestDescriptorsAreSentAndClosed(t *testing.T) {
	c, server := pair(t)
	var pipe [2]int
	testdesk.Must(t, unix.Pipe2(pipe[:], unix.O_CLOEXEC|unix.O_NONBLOCK))
	c.Send(2, ShmCreatePool)
	c.SendFile(pipe[1])
	testdesk.Must(t, errors.Join(c.Flush(), server.Receive()))
	fd, ok := server.NextFile()
	if !ok {
		t.Fatal("no descriptor arrived")
	}

	// A client has no use for one, and must not keep it open either.
	server.Send(2, 0)
	server.SendFile(fd)
	deliver(t, server, c)
	if count, err := unix.Read(pipe[0], make([]byte, 1)); count != 0 || err != nil {
		t.Errorf("a copy of the pipe's other end is still open: %v", err)
	}
	testdesk.Must(t, unix.Close(pipe[0]))
}
