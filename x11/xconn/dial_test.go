package xconn

import (
	"encoding/binary"
	"net"
	"os"
	"path/filepath"
	"testing"
)

func TestParseDisplay(t *testing.T) {
	for _, want := range []address{
		{":0", "", 0, 0},
		{":12.1", "", 12, 1},
		{"unix:1", "", 1, 0},
		{"unix/box:1", "", 1, 0},
		{"localhost:10.0", "localhost", 10, 0},
		{"tcp/:2", "localhost", 2, 0},
		{"[::1]:3", "::1", 3, 0},
		{"::1:3", "::1", 3, 0},
	} {
		if got, err := parseDisplay(want.display); got != want || err != nil {
			t.Errorf("got %+v, %v, want %+v", got, err, want)
		}
	}
	for _, display := range []string{"", "0", ":", ":x", ":-1", ":0.", ":0.x", "decnet/box:0", ":99999999999"} {
		if got, err := parseDisplay(display); err == nil {
			t.Errorf("%q was taken for %+v", display, got)
		}
	}
}

func TestFindCookie(t *testing.T) {
	hostname, err := os.Hostname()
	if err != nil {
		t.Fatal(err)
	}
	var file []byte
	for _, entry := range []authorityEntry{
		{familyLocal, "another-" + hostname, "0", cookieScheme, "another machine"},
		{familyLocal, hostname, "0", "XDM-AUTHORIZATION-1", "another scheme"},
		{familyLocal, hostname, "0", cookieScheme, "local"},
		{familyLocal, hostname, "10", cookieScheme, "forwarded"},
		{familyIPv4, "\xc0\x00\x02\x01", "0", cookieScheme, "remote"},
		{familyWild, "", "", cookieScheme, "wildcard"},
	} {
		file = binary.BigEndian.AppendUint16(file, entry.family)
		for _, field := range []string{entry.host, entry.number, entry.scheme, entry.cookie} {
			file = append(binary.BigEndian.AppendUint16(file, uint16(len(field))), field...)
		}
	}
	path := filepath.Join(t.TempDir(), "Xauthority")
	if err := os.WriteFile(path, append(file, "\x01\x00\x00\x09cut"...), 0o600); err != nil {
		t.Fatal(err)
	}
	for want, server := range map[string]struct {
		address net.Addr
		number  int
	}{
		"local":     {&net.UnixAddr{}, 0},
		"forwarded": {&net.TCPAddr{IP: net.IPv6loopback}, 10},
		"remote":    {&net.TCPAddr{IP: net.IPv4(192, 0, 2, 1)}, 0},
		"wildcard":  {&net.UnixAddr{}, 1},
	} {
		if got, err := findCookie(path, server.address, server.number); string(got) != want {
			t.Errorf("got %q, %v, want %q", got, err, want)
		}
	}
}
