package xconn

import (
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
)

const cookieScheme = "MIT-MAGIC-COOKIE-1"

// The address families of an Xauthority file.
const (
	familyIPv4  = 0
	familyIPv6  = 6
	familyLocal = 256
	familyWild  = 65535
)

type authorityEntry struct {
	family                       uint16
	host, number, scheme, cookie string
}

func authorityPath(getenv func(string) string) string {
	if path := getenv("XAUTHORITY"); path != "" {
		return path
	}
	if home := getenv("HOME"); home != "" {
		return filepath.Join(home, ".Xauthority")
	}
	return ""
}

// findCookie looks up the cookie for one display of the server at an address.
func findCookie(path string, server net.Addr, number int) ([]byte, error) {
	if path == "" {
		return nil, errors.New("neither XAUTHORITY nor HOME is set")
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", path, errors.Unwrap(err))
	}
	// Reading a FIFO would hang.
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%q is not a regular file", path)
	}
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", path, errors.Unwrap(err))
	}
	family, host := authorityAddress(server)
	for _, entry := range parseAuthority(file) {
		sameHost := entry.family == familyWild || entry.family == family && entry.host == host
		sameDisplay := entry.number == "" || entry.number == strconv.Itoa(number)
		if sameHost && sameDisplay && entry.scheme == cookieScheme {
			return []byte(entry.cookie), nil
		}
	}
	return nil, fmt.Errorf("%q has no cookie for this display", path)
}

// authorityAddress is how an Xauthority file names a server. A loopback
// address, as from ssh -X, is filed under the machine's name.
func authorityAddress(server net.Addr) (family uint16, host string) {
	if tcp, ok := server.(*net.TCPAddr); ok && !tcp.IP.IsLoopback() {
		if ip := tcp.IP.To4(); ip != nil {
			return familyIPv4, string(ip)
		}
		return familyIPv6, string(tcp.IP)
	}
	name, _ := os.Hostname() // Without a name, wildcard entries still match.
	return familyLocal, name
}

// parseAuthority returns the entries before the first damaged one.
func parseAuthority(file []byte) []authorityEntry {
	var entries []authorityEntry
	for len(file) >= 2 {
		entry := authorityEntry{family: binary.BigEndian.Uint16(file)}
		file = file[2:]
		for _, field := range []*string{&entry.host, &entry.number, &entry.scheme, &entry.cookie} {
			if len(file) < 2 {
				return entries
			}
			end := 2 + int(binary.BigEndian.Uint16(file))
			if end > len(file) {
				return entries
			}
			*field = string(file[2:end])
			file = file[end:]
		}
		entries = append(entries, entry)
	}
	return entries
}
