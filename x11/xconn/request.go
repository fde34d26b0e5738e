package xconn

import "github.com/BurntSushi/xgb"

// Query makes a request that xgb lacks, and that has a reply. The extension
// must have been enabled with Extension.
func (c *Conn) Query(extension string, opcode byte, words ...uint32) *xgb.Cookie {
	cookie := c.X.NewCookie(true, true)
	c.X.NewRequest(c.encode(extension, opcode, words), cookie)
	return cookie
}

// Send is Query for a request without a reply. An error goes to Handlers.Error.
func (c *Conn) Send(extension string, opcode byte, words ...uint32) {
	c.X.NewRequest(c.encode(extension, opcode, words), c.X.NewCookie(false, false))
}

// SendChecked is Send, but waits for the server and returns its error.
func (c *Conn) SendChecked(extension string, opcode byte, words ...uint32) error {
	cookie := c.X.NewCookie(true, false)
	c.X.NewRequest(c.encode(extension, opcode, words), cookie)
	return cookie.Check()
}

func (c *Conn) encode(extension string, opcode byte, words []uint32) []byte {
	c.X.ExtLock.RLock()
	defer c.X.ExtLock.RUnlock()
	request := make([]byte, 4+4*len(words))
	request[0], request[1] = c.X.Extensions[extension], opcode
	xgb.Put16(request[2:], uint16(len(request)/4))
	for i, word := range words {
		xgb.Put32(request[4+4*i:], word)
	}
	return request
}
