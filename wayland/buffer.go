package wayland

import (
	"fmt"
	"image"
	"math/bits"
	"slices"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

const (
	bytesPerPixel = 4
	// minCapacity fits most toasts. Pages that are never drawn on cost nothing.
	minCapacity = 512 << 10
	// maxCapacity is the largest power of two that the protocol can express.
	maxCapacity = 1 << 30
	// Within these limits, buffers are kept as spares when their window closes,
	// so that neither toastd nor the compositor maps memory for the next toast.
	maxSpares     = 3
	maxSpareBytes = 1 << 20
)

// buffer is a piece of shared memory, and the one wl_buffer that uses it.
type buffer struct {
	pool, id wlwire.ID
	memory   []byte
	size     image.Point
	touched  int // bytes that have been drawn on, and so are resident
	// busy is set from a commit until the compositor releases the buffer.
	busy bool
	// owner is nil for a spare.
	owner *window
}

// fill copies a picture into the buffer's top left corner, and clears the rest.
func (buf *buffer) fill(picture *image.RGBA, opacity uint8) {
	stride := buf.size.X * bytesPerPixel
	drawn := picture.Rect.Size()
	display.CopyBGRA(buf.memory, stride, picture, opacity)
	if drawn.X < buf.size.X {
		for y := range drawn.Y {
			clear(buf.memory[y*stride+drawn.X*bytesPerPixel : (y+1)*stride])
		}
	}
	clear(buf.memory[drawn.Y*stride : buf.size.Y*stride])
}

// bufferPool holds the buffers of all windows, least recently taken first.
type bufferPool struct {
	wire *wlwire.Client
	shm  wlwire.ID
	all  []*buffer
}

// countHeld counts the buffers of a window that the compositor has not released.
func (p *bufferPool) countHeld(owner *window) int {
	count := 0
	for _, buf := range p.all {
		if buf.owner == owner && buf.busy {
			count++
		}
	}
	return count
}

// take returns a buffer to draw on, which the caller must attach and commit.
func (p *bufferPool) take(owner *window, size image.Point) (*buffer, error) {
	length := size.X * size.Y * bytesPerPixel
	isFree := func(buf *buffer) bool { return !buf.busy && (buf.owner == owner || buf.owner == nil) }
	var buf *buffer
	for i, candidate := range slices.Backward(p.all) {
		if isFree(candidate) && len(candidate.memory) >= length {
			buf = candidate
			p.all = slices.Delete(p.all, i, i+1)
			break
		}
	}
	if buf == nil {
		p.destroyWhere(isFree) // They are all too small.
		var err error
		buf, err = p.allocate(length)
		if err != nil {
			return nil, fmt.Errorf("allocating shared memory for %d by %d pixels: %w", size.X, size.Y, err)
		}
	}
	p.all = append(p.all, buf)
	if buf.size != size {
		p.reshape(buf, size)
	}
	buf.owner = owner
	buf.busy = true
	buf.touched = max(buf.touched, length)
	return buf, nil
}

func (p *bufferPool) allocate(length int) (*buffer, error) {
	if length > maxCapacity {
		return nil, unix.EFBIG
	}
	capacity := max(minCapacity, 1<<bits.Len(uint(length-1)))
	fd, err := unix.MemfdCreate("toastd", unix.MFD_CLOEXEC|unix.MFD_ALLOW_SEALING)
	if err != nil {
		return nil, err
	}
	buf := &buffer{}
	err = unix.Ftruncate(fd, int64(capacity))
	if err == nil {
		buf.memory, err = unix.Mmap(fd, 0, capacity, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	}
	if err != nil {
		_ = unix.Close(fd)
		return nil, err
	}
	// Sealing the file against shrinking protects both processes from SIGBUS. It
	// is only a safeguard, so a failure does not matter.
	_, _ = unix.FcntlInt(uintptr(fd), unix.F_ADD_SEALS, unix.F_SEAL_SHRINK|unix.F_SEAL_SEAL)
	buf.pool = p.wire.New(nil)
	p.wire.Send(p.shm, wlwire.ShmCreatePool).ID(buf.pool).Int(capacity)
	p.wire.SendFile(fd)
	return buf, nil
}

// reshape gives a buffer's memory a new wl_buffer, as the size of one is fixed.
func (p *bufferPool) reshape(buf *buffer, size image.Point) {
	p.wire.Destroy(buf.id, wlwire.BufferDestroy)
	buf.size = size
	buf.id = p.wire.New(func(*wlwire.Message) {
		if buf.owner != nil {
			buf.owner.beforeBufferRelease()
		}
		buf.busy = false
	})
	p.wire.Send(buf.pool, wlwire.PoolCreateBuffer).ID(buf.id).
		Int(0, size.X, size.Y, size.X*bytesPerPixel).Uint(wlwire.FormatARGB8888)
}

// disown keeps the latest buffers of a destroyed window as spares, and frees
// the rest. Freeing a busy one is allowed, as its memory is never drawn on again.
func (p *bufferPool) disown(owner *window) {
	spares, spareBytes := 0, 0
	for i := len(p.all) - 1; i >= 0; i-- {
		buf := p.all[i]
		switch {
		case buf.owner != owner && buf.owner != nil:
			// Another window is using it.
		case spares < maxSpares && spareBytes+buf.touched <= maxSpareBytes:
			buf.owner = nil
			spares++
			spareBytes += buf.touched
		default:
			p.destroyWhere(func(other *buffer) bool { return other == buf })
		}
	}
}

func (p *bufferPool) destroyAll() { p.destroyWhere(func(*buffer) bool { return true }) }

func (p *bufferPool) destroyWhere(unwanted func(*buffer) bool) {
	p.all = slices.DeleteFunc(p.all, func(buf *buffer) bool {
		if !unwanted(buf) {
			return false
		}
		p.wire.Destroy(buf.id, wlwire.BufferDestroy)
		p.wire.Destroy(buf.pool, wlwire.PoolDestroy)
		_ = unix.Munmap(buf.memory)
		return true
	})
}
