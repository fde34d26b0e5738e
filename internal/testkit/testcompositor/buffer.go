package testcompositor

import (
	"bytes"
	"image"
	"slices"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

const bytesPerPixel = 4

type buffer struct {
	size   image.Point
	memory []byte
	// committed is a copy of the memory, from a commit until the release.
	committed []byte
}

func (cl *client) createPool(m *wlwire.Message) {
	id, size := m.ID(), m.Int()
	fd, ok := cl.socket.NextFile()
	if !cl.require(ok, id, "the pool came without a descriptor") {
		return
	}
	memory, err := unix.Mmap(fd, 0, size, unix.PROT_READ, unix.MAP_SHARED)
	_ = unix.Close(fd)
	if !cl.require(err == nil, id, "mapping the pool: %v", err) {
		return
	}
	cl.mappings = append(cl.mappings, memory)

	// The pool and each buffer cut from it keep the memory mapped.
	users := 1
	destroy := func(m *wlwire.Message) {
		delete(cl.buffers, m.Object)
		cl.remove(m.Object)
		users--
		if users == 0 {
			cl.mappings = slices.DeleteFunc(cl.mappings, func(other []byte) bool { return &other[0] == &memory[0] })
			_ = unix.Munmap(memory)
		}
	}
	cl.add(id, Pool, requests{
		wlwire.PoolDestroy: destroy,
		wlwire.PoolCreateBuffer: func(m *wlwire.Message) {
			id := cl.add(m.ID(), Buffer, requests{wlwire.BufferDestroy: destroy})
			users++
			offset := m.Int()
			shape := image.Pt(m.Int(), m.Int())
			stride := m.Int()
			format := m.Uint()
			end := offset + stride*shape.Y
			fits := offset >= 0 && shape.X > 0 && shape.Y > 0 && stride == shape.X*bytesPerPixel && end <= size
			if cl.require(fits && format == wlwire.FormatARGB8888, id, "bad buffer of %v in format %d", shape, format) {
				cl.buffers[id] = &buffer{size: shape, memory: memory[offset:end]}
			}
		},
	})
}

func (cl *client) releaseBuffers() {
	for id, buf := range cl.buffers {
		if buf.committed == nil {
			continue
		}
		cl.require(bytes.Equal(buf.committed, buf.memory), id, "the buffer was drawn on before its release")
		if !cl.holdBuffers && !slices.ContainsFunc(cl.surfaces, func(s *surface) bool { return s.current.buffer == buf }) {
			buf.committed = nil
			cl.socket.Send(id, wlwire.BufferReleaseEvent)
		}
	}
}

func (buf *buffer) picture() *image.RGBA {
	picture := image.NewRGBA(image.Rectangle{Max: buf.size})
	for i := 0; i < len(picture.Pix); i += bytesPerPixel {
		bgra := buf.committed[i:]
		copy(picture.Pix[i:], []byte{bgra[2], bgra[1], bgra[0], bgra[3]})
	}
	return picture
}

func (cl *client) freeMemory() {
	for _, memory := range cl.mappings {
		_ = unix.Munmap(memory)
	}
	for fd, ok := cl.socket.NextFile(); ok; fd, ok = cl.socket.NextFile() {
		_ = unix.Close(fd)
	}
}
