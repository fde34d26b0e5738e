package wlwire

import (
	"io"
	"net"
	"slices"

	"golang.org/x/sys/unix"
)

const (
	readSize = 4096
	// maxFiles is how many descriptors libwayland passes with one write.
	maxFiles = 28
)

// Socket is either end of a Wayland connection. Receive may run beside Send
// and Flush, and Close beside anything.
type Socket struct {
	conn *net.UnixConn
	// stream is conn, for the reads and writes that carry no descriptors.
	stream net.Conn

	out      []byte
	outFiles []int

	in      []byte
	decoded int // how much of in has been handed out
	// control is nil at the end that takes no descriptors.
	control []byte
	inFiles []int
}

// NewServerSocket wraps the compositor's end of a connection. Only this end
// takes descriptors: none of the events that a toast listens to carries one.
func NewServerSocket(conn *net.UnixConn) *Socket {
	return &Socket{conn: conn, stream: conn, control: make([]byte, unix.CmsgSpace(maxFiles*wordSize))}
}

// Send queues a message, to which the result appends arguments.
func (s *Socket) Send(object ID, op Opcode) Args { return encode(&s.out, object, op) }

// SendFile queues a descriptor argument. Flush closes it.
func (s *Socket) SendFile(fd int) { s.outFiles = append(s.outFiles, fd) }

// Flush writes what is queued, in one system call unless the socket is full.
// The queue is empty afterwards, even on an error.
func (s *Socket) Flush() error {
	data, files := s.out, s.outFiles
	s.out = s.out[:0]
	s.outFiles = s.outFiles[:0]
	if len(files) > 0 {
		written, _, err := s.conn.WriteMsgUnix(data, unix.UnixRights(files...), nil)
		for _, fd := range files {
			_ = unix.Close(fd)
		}
		if err != nil {
			return err
		}
		data = data[written:]
	}
	if len(data) == 0 {
		return nil
	}
	_, err := s.stream.Write(data)
	return err
}

// Receive waits for more bytes. It invalidates the messages returned so far.
func (s *Socket) Receive() error {
	s.in = slices.Grow(slices.Delete(s.in, 0, s.decoded), readSize)
	s.decoded = 0
	count, err := s.read(s.in[len(s.in):cap(s.in)])
	s.in = s.in[:len(s.in)+count]
	return err
}

func (s *Socket) read(data []byte) (int, error) {
	if s.control == nil {
		return s.stream.Read(data) // The kernel closes any descriptors.
	}
	count, controlCount, _, _, err := s.conn.ReadMsgUnix(data, s.control)
	if err != nil {
		return 0, err
	}
	if count == 0 {
		return 0, io.EOF
	}
	controls, err := unix.ParseSocketControlMessage(s.control[:controlCount])
	for i := range controls {
		files, _ := unix.ParseUnixRights(&controls[i]) // Other kinds hold no descriptors.
		s.inFiles = append(s.inFiles, files...)
	}
	return count, err
}

// Next returns the next message, if one has been received in full.
func (s *Socket) Next() (message Message, ok bool, err error) {
	message, size, err := Decode(s.in[s.decoded:])
	s.decoded += size
	return message, size > 0, err
}

// NextFile hands over the next descriptor received.
func (s *Socket) NextFile() (fd int, ok bool) {
	if len(s.inFiles) == 0 {
		return -1, false
	}
	fd = s.inFiles[0]
	s.inFiles = s.inFiles[1:]
	return fd, true
}

// Close ends the connection and unblocks Receive and Flush.
func (s *Socket) Close() error { return s.conn.Close() }
