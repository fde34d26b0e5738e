package x11

import (
	"fmt"
	"image"
	"log/slog"

	"github.com/BurntSushi/xgb/shm"
	"github.com/BurntSushi/xgb/xproto"
	"golang.org/x/sys/unix"
)

const (
	bytesPerPixel = 4
	// keptBytes is the size of the largest buffer or pixmap that outlives its
	// toast. Shared buffers start at this size, as untouched pages cost nothing.
	keptBytes = 2 << 20
)

// buffer holds a frame on its way to the server.
type buffer struct {
	memory []byte
	// segment is 0 unless the server shares the memory.
	segment shm.Seg
	// busyUntil is the fence mark after the frame.
	busyUntil uint64
}

// uploader carries pixels to the server, through shared memory if it can. With
// two buffers, a server that is slow or frozen is never more than two frames behind.
type uploader struct {
	*server
	fence   *fence
	log     *slog.Logger
	shared  bool
	buffers [2]buffer
}

func (u *uploader) start(s *server, f *fence, log *slog.Logger) {
	*u = uploader{server: s, fence: f, log: log, shared: s.hasSharedMemory}
	for i := range u.buffers {
		u.allocate(&u.buffers[i], 0)
	}
}

// acquire waits for a buffer that the server has done with.
func (u *uploader) acquire(size int) (*buffer, error) {
	// The second buffer stays untouched, and so free, unless frames come in a burst.
	chosen, second := &u.buffers[0], &u.buffers[1]
	if !u.fence.hasPassed(chosen.busyUntil) && second.busyUntil < chosen.busyUntil {
		chosen = second
	}
	if err := u.fence.await(chosen.busyUntil); err != nil {
		return nil, err
	}
	if len(chosen.memory) < size {
		// The slack spares a toast that keeps growing a new buffer for each frame.
		u.allocate(chosen, size+size/4)
	}
	return chosen, nil
}

func (u *uploader) allocate(b *buffer, size int) {
	u.free(b)
	if u.shared {
		err := u.share(b, max(size, keptBytes))
		if err == nil {
			return
		}
		u.shared = false
		u.log.Debug("sending pixels to the X server without shared memory", "reason", err)
	}
	b.memory = make([]byte, size)
}

// share passes memory by descriptor. A System V id would name the wrong segment
// on a server in another IPC namespace or behind a forwarded socket.
func (u *uploader) share(b *buffer, size int) error {
	fd, err := unix.MemfdCreate("toastd", unix.MFD_CLOEXEC)
	if err != nil {
		return fmt.Errorf("memfd_create: %w", err)
	}
	defer unix.Close(fd) //nolint:errcheck // Nothing was written through it.
	if err := unix.Ftruncate(fd, int64(size)); err != nil {
		return fmt.Errorf("ftruncate: %w", err)
	}
	memory, err := unix.Mmap(fd, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	if err != nil {
		return fmt.Errorf("mmap: %w", err)
	}
	segment := shm.Seg(u.conn.NewID())
	err = u.conn.PassFile(fd)
	if err == nil {
		err = shm.AttachFdChecked(u.x, segment, true).Check()
	}
	if err != nil {
		u.conn.FreeID(uint32(segment))
		_ = unix.Munmap(memory) // It cannot fail on a mapping.
		return err
	}
	b.memory = memory
	b.segment = segment
	return nil
}

// free is safe on a busy buffer: the server has its own mapping.
func (u *uploader) free(b *buffer) {
	if b.segment != 0 {
		shm.Detach(u.x, b.segment)
		u.conn.FreeID(uint32(b.segment))
		_ = unix.Munmap(b.memory) // It cannot fail on a mapping.
	}
	b.memory = nil
	b.segment = 0
}

// trim gives back the memory of an outsize toast.
func (u *uploader) trim() {
	for i := range u.buffers {
		if b := &u.buffers[i]; len(b.memory) > keptBytes {
			u.free(b)
		}
	}
}

func (u *uploader) close() {
	for i := range u.buffers {
		u.free(&u.buffers[i])
	}
}

// send copies a buffer's picture to the top left of a surface's pixmap. A fence
// mark must follow.
func (u *uploader) send(b *buffer, size image.Point, to *surface) {
	b.busyUntil = u.fence.nextMark()
	target, width, height := xproto.Drawable(to.pixmap), uint16(size.X), uint16(size.Y)
	if b.segment != 0 {
		shm.PutImage(u.x, target, to.gc, width, height, 0, 0, width, height, 0, 0,
			to.visual.depth, xproto.ImageFormatZPixmap, 0, b.segment, 0)
		return
	}
	stride := size.X * bytesPerPixel
	const headerSize = 24
	rowsPerRequest := max(1, (4*int(u.conn.Setup.MaximumRequestLength)-headerSize)/stride)
	for y := 0; y < size.Y; y += rowsPerRequest {
		rows := min(rowsPerRequest, size.Y-y)
		xproto.PutImage(u.x, xproto.ImageFormatZPixmap, target, to.gc, width, uint16(rows), 0, int16(y),
			0, to.visual.depth, b.memory[y*stride:(y+rows)*stride])
	}
}
