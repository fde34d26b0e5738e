package testcompositor

import (
	"fmt"
	"net"
	"slices"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// Interfaces that are not globals, for reading Usage.
const (
	Buffer        wlwire.Interface = "wl_buffer"
	Callback      wlwire.Interface = "wl_callback"
	Pool          wlwire.Interface = "wl_shm_pool"
	IdleInhibitor wlwire.Interface = "zwp_idle_inhibitor_v1"
	IdleTimer     wlwire.Interface = "ext_idle_notification_v1"
	LayerSurface  wlwire.Interface = "zwlr_layer_surface_v1"
)

// requests is what an object does for each opcode. Any other is a violation.
type requests map[wlwire.Opcode]wlwire.Handler

type object struct {
	kind     wlwire.Interface
	requests requests
}

// client is one connection. The compositor's mutex guards it.
type client struct {
	*Compositor
	socket *wlwire.Socket
	failed bool

	objects    map[wlwire.ID]object
	highestID  wlwire.ID
	registries []wlwire.ID
	outputs    map[wlwire.ID]*global
	// xdgOutputs has the xdg-output of each wl_output that has one.
	xdgOutputs map[wlwire.ID]wlwire.ID
	buffers    map[wlwire.ID]*buffer
	surfaces   []*surface
	mappings   [][]byte
	seats      map[wlwire.ID]*global
	idleTimers []*idleTimer
	// toldLocked has what each lock notification was last told.
	toldLocked map[wlwire.ID]bool

	layerShellVersion uint32
}

func newClient(c *Compositor, conn *net.UnixConn) *client {
	cl := &client{
		Compositor: c, socket: wlwire.NewServerSocket(conn),
		objects: map[wlwire.ID]object{}, outputs: map[wlwire.ID]*global{}, buffers: map[wlwire.ID]*buffer{},
		xdgOutputs: map[wlwire.ID]wlwire.ID{}, seats: map[wlwire.ID]*global{}, toldLocked: map[wlwire.ID]bool{},
	}
	cl.add(wlwire.Display, "wl_display", requests{
		wlwire.DisplaySync: func(m *wlwire.Message) {
			callback := cl.add(m.ID(), Callback, nil)
			cl.finish(callback)
		},
		wlwire.DisplayGetRegistry: cl.getRegistry,
	})
	return cl
}

func (cl *client) serve() {
	for cl.socket.Receive() == nil {
		if !cl.dispatch() {
			break
		}
	}
	cl.update(func() {
		_ = cl.socket.Close()
		cl.clients = slices.DeleteFunc(cl.clients, func(other *client) bool { return other == cl })
		cl.freeMemory()
	})
}

func (cl *client) dispatch() (carryOn bool) {
	cl.mu.Lock()
	defer cl.mu.Unlock()
	for cl.frozen && !cl.stopped {
		cl.thawed.Wait()
	}
	for !cl.failed && !cl.stopped {
		request, ok, err := cl.socket.Next()
		if !ok {
			cl.require(err == nil, wlwire.Display, "%v", err)
			cl.catchUp()
			return true
		}
		cl.requests++
		target := cl.objects[request.Object]
		handler := target.requests[request.Opcode]
		if cl.require(handler != nil, request.Object, "no request %d on %q", request.Opcode, target.kind) {
			handler(&request)
			cl.require(request.Err() == nil, request.Object, "%v", request.Err())
		}
	}
	return false
}

// catchUp sends every event that is due. Doing this after a whole batch of
// requests puts configure events behind a sync's answer, as KWin's are.
func (cl *client) catchUp() {
	for _, s := range cl.surfaces {
		s.catchUp()
	}
	cl.releaseBuffers()
	cl.sendAttention()
	_ = cl.socket.Flush() // serve notices a client that has gone.
}

// require fails the test and the connection unless a rule of the protocol holds.
func (cl *client) require(holds bool, id wlwire.ID, format string, args ...any) bool {
	if !holds && !cl.failed {
		message := fmt.Sprintf(format, args...)
		cl.t.Errorf("Wayland protocol violation on object %d: %s", id, message)
		cl.hangUp(id, message)
	}
	return holds
}

func (cl *client) hangUp(id wlwire.ID, message string) {
	cl.failed = true
	cl.socket.Send(wlwire.Display, wlwire.DisplayErrorEvent).ID(id).Uint(0).Text(message)
	_ = cl.socket.Flush()
	_ = cl.socket.Close()
}

func (cl *client) add(id wlwire.ID, kind wlwire.Interface, handlers requests) wlwire.ID {
	cl.require(id != 0 && !cl.exists(id) && id <= cl.highestID+1, id, "the id of a new %s is in use or out of order", kind)
	cl.highestID = max(cl.highestID, id)
	cl.objects[id] = object{kind, handlers}
	return id
}

func (cl *client) exists(id wlwire.ID) bool { return cl.objects[id].kind != "" }

func (cl *client) remove(id wlwire.ID) {
	delete(cl.objects, id)
	if id < wlwire.FirstServerID {
		cl.socket.Send(wlwire.Display, wlwire.DisplayDeleteIDEvent).ID(id)
	}
}

// destroy is a destructor that has nothing else to do.
func (cl *client) destroy(m *wlwire.Message) { cl.remove(m.Object) }

func (cl *client) finish(callback wlwire.ID) {
	cl.socket.Send(callback, wlwire.CallbackDoneEvent).Uint(0)
	cl.remove(callback)
}
