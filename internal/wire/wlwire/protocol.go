package wlwire

// Ids that the protocol fixes.
const (
	Display       ID = 1
	FirstServerID ID = 0xff000000
)

// Interface is the name under which the registry offers a global.
type Interface string

// The globals that a toast uses.
const (
	Compositor             Interface = "wl_compositor"
	Shm                    Interface = "wl_shm"
	Output                 Interface = "wl_output"
	LayerShell             Interface = "zwlr_layer_shell_v1"
	XDGOutputManager       Interface = "zxdg_output_manager_v1"
	Viewporter             Interface = "wp_viewporter"
	FractionalScaleManager Interface = "wp_fractional_scale_manager_v1"
	IdleInhibitManager     Interface = "zwp_idle_inhibit_manager_v1"
	ToplevelManager        Interface = "zwlr_foreign_toplevel_manager_v1"
)

// Requests.
const (
	DisplaySync        Opcode = 0
	DisplayGetRegistry Opcode = 1

	RegistryBind Opcode = 0

	CompositorCreateSurface Opcode = 0
	CompositorCreateRegion  Opcode = 1

	ShmCreatePool    Opcode = 0
	PoolCreateBuffer Opcode = 0
	PoolDestroy      Opcode = 1
	BufferDestroy    Opcode = 0

	SurfaceDestroy        Opcode = 0
	SurfaceAttach         Opcode = 1
	SurfaceDamage         Opcode = 2
	SurfaceFrame          Opcode = 3
	SurfaceSetInputRegion Opcode = 5
	SurfaceCommit         Opcode = 6
	SurfaceSetBufferScale Opcode = 8

	OutputRelease       Opcode = 0
	XDGOutputManagerGet Opcode = 1
	XDGOutputDestroy    Opcode = 0

	LayerShellGetSurface Opcode = 0
	LayerSetSize         Opcode = 0
	LayerSetAnchor       Opcode = 1
	LayerSetMargin       Opcode = 3
	LayerAckConfigure    Opcode = 6
	LayerDestroy         Opcode = 7

	ViewporterGet          Opcode = 1
	ViewportDestroy        Opcode = 0
	ViewportSetDestination Opcode = 2

	FractionalScaleManagerGet Opcode = 1
	FractionalScaleDestroy    Opcode = 0

	IdleInhibitManagerCreate Opcode = 1
	IdleInhibitorDestroy     Opcode = 0

	ToplevelManagerStop Opcode = 0
	ToplevelDestroy     Opcode = 7
)

// Events.
const (
	DisplayErrorEvent    Opcode = 0
	DisplayDeleteIDEvent Opcode = 1

	RegistryGlobalEvent       Opcode = 0
	RegistryGlobalRemoveEvent Opcode = 1

	CallbackDoneEvent  Opcode = 0
	BufferReleaseEvent Opcode = 0
	SurfaceEnterEvent  Opcode = 0

	OutputDoneEvent    Opcode = 2
	OutputScaleEvent   Opcode = 3
	OutputNameEvent    Opcode = 4
	XDGOutputNameEvent Opcode = 3

	LayerConfigureEvent Opcode = 0
	LayerClosedEvent    Opcode = 1

	FractionalScalePreferredEvent Opcode = 0

	ToplevelManagerToplevelEvent Opcode = 0
	ToplevelManagerFinishedEvent Opcode = 1
	ToplevelStateEvent           Opcode = 4
)

// The versions of wl_output that added a request or an event.
const (
	OutputReleaseSince = 3
	OutputNameSince    = 4
)

// Values of arguments.
const (
	FormatARGB8888 = 0
	LayerOverlay   = 3

	AnchorTopLeft  = 1 | 4
	AnchorAllEdges = 1 | 2 | 4 | 8

	ToplevelActivated  = 2
	ToplevelFullscreen = 3

	// ScaleDenominator is what a preferred fractional scale is divided by.
	ScaleDenominator = 120
)
