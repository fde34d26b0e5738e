package xconn

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/BurntSushi/xgb"
)

const (
	handshakeTimeout = 10 * time.Second
	firstTCPPort     = 6000
)

// address is a parsed DISPLAY: [protocol/][host]:number[.screen].
type address struct {
	display string
	// host is empty for a server on a Unix socket.
	host           string
	number, screen int
}

func parseDisplay(display string) (address, error) {
	if display == "" {
		return address{}, errors.New("DISPLAY is not set: start from a graphical session, or set DISPLAY")
	}
	malformed := fmt.Errorf("DISPLAY is %q: set it to a display such as :0 or host:0.0", display)
	colon := strings.LastIndexByte(display, ':')
	if colon < 0 {
		return address{}, malformed
	}
	numberText, screenText, hasScreen := strings.Cut(display[colon+1:], ".")
	if !hasScreen {
		screenText = "0"
	}
	number, numberErr := strconv.ParseUint(numberText, 10, 31)
	screen, screenErr := strconv.ParseUint(screenText, 10, 8)
	if numberErr != nil || screenErr != nil {
		return address{}, malformed
	}
	protocol, host, hasProtocol := strings.Cut(display[:colon], "/")
	if !hasProtocol {
		host = protocol
		protocol = ""
	}
	switch {
	case protocol == "unix" || host == "unix":
		host = ""
	case protocol == "tcp" || protocol == "inet" || protocol == "inet6":
		if host == "" {
			host = "localhost"
		}
	case hasProtocol:
		return address{}, malformed
	}
	return address{display, strings.Trim(host, "[]"), int(number), int(screen)}, nil
}

func (a address) dial() (net.Conn, error) {
	if a.host != "" {
		return net.DialTimeout("tcp", net.JoinHostPort(a.host, strconv.Itoa(firstTCPPort+a.number)), handshakeTimeout)
	}
	path := "/tmp/.X11-unix/X" + strconv.Itoa(a.number)
	stream, err := net.Dial("unix", path)
	if err != nil {
		// The abstract socket is within reach of a service with a private /tmp.
		if stream, abstractErr := net.Dial("unix", "@"+path); abstractErr == nil {
			return stream, nil
		}
	}
	return stream, err
}

// dialAndAuthenticate connects to a server, and returns its greeting too.
func dialAndAuthenticate(a address, authority string) (net.Conn, []byte, error) {
	stream, err := a.dial()
	if err != nil {
		return nil, nil, fmt.Errorf("cannot reach X display %q (%w): check that DISPLAY names a running server", a.display, err)
	}
	cookie, cookieErr := findCookie(authority, stream.RemoteAddr(), a.number)
	greeting, err := handshake(stream, cookie)
	if err == nil {
		return stream, greeting, nil
	}
	_ = stream.Close() // The handshake's error is the one to report.
	var refused refusal
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		err = fmt.Errorf("the X display %q did not answer in %v: check that the server is not stopped", a.display, handshakeTimeout)
	case !errors.As(err, &refused):
		err = fmt.Errorf("the X display %q broke off the connection (%w): check that DISPLAY names a running server", a.display, err)
	case cookieErr != nil:
		err = fmt.Errorf("the X display %q refused the connection (%w; %w): set XAUTHORITY to the session's cookie file", a.display, err, cookieErr)
	default:
		err = fmt.Errorf("the X display %q refused the cookie in %q (%w): set XAUTHORITY to the session's cookie file", a.display, authority, err)
	}
	return nil, nil, err
}

// refusal is the server's reason for turning a client away.
type refusal string

func (r refusal) Error() string { return strconv.Quote(strings.Trim(string(r), "\x00\r\n ")) }

func handshake(stream net.Conn, cookie []byte) ([]byte, error) {
	const headerSize, accepted = 8, 1
	var scheme string
	if cookie != nil {
		scheme = cookieScheme
	}
	hello := []byte{'l', 0}
	for _, field := range []int{11, 0, len(scheme), len(cookie), 0} {
		hello = binary.LittleEndian.AppendUint16(hello, uint16(field))
	}
	for _, field := range [][]byte{[]byte(scheme), cookie} {
		hello = append(hello, field...)
		hello = append(hello, make([]byte, xgb.Pad(len(field))-len(field))...)
	}
	if err := stream.SetDeadline(time.Now().Add(handshakeTimeout)); err != nil {
		return nil, err
	}
	if _, err := stream.Write(hello); err != nil {
		return nil, err
	}
	greeting := make([]byte, headerSize)
	if _, err := io.ReadFull(stream, greeting); err != nil {
		return nil, err
	}
	greeting = append(greeting, make([]byte, 4*int(xgb.Get16(greeting[6:])))...)
	if _, err := io.ReadFull(stream, greeting[headerSize:]); err != nil {
		return nil, err
	}
	if greeting[0] != accepted {
		reason := greeting[headerSize:]
		if length := int(greeting[1]); length > 0 && length < len(reason) {
			reason = reason[:length]
		}
		return nil, refusal(reason)
	}
	return greeting, stream.SetDeadline(time.Time{})
}
