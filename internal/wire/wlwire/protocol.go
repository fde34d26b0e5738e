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
	Seat                   Interface = "wl_seat"
	IdleNotifier           Interface = "ext_idle_notifier_v1"
	KDEIdle                Interface = "org_kde_kwin_idle"
	LockNotifier           Interface = "hyprland_lock_notifier_v1"
	XDGShell               Interface = "xdg_wm_base"
)

// Globals that are never bound. That they are offered says what kind of
// compositor this is.
const (
	PlasmaShell        Interface = "org_kde_plasma_shell"
	SessionLockManager Interface = "ext_session_lock_manager_v1"
	// RiverWindowManager came with river 0.4.
	RiverWindowManager Interface = "river_window_manager_v1"
	HyprlandSurfaces   Interface = "hyprland_surface_manager_v1"
	CosmicToplevels    Interface = "zcosmic_toplevel_info_v1"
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
	LayerGetPopup        Opcode = 5
	LayerAckConfigure    Opcode = 6
	LayerDestroy         Opcode = 7
	LayerSetLayer        Opcode = 8

	XDGShellCreatePositioner Opcode = 1
	XDGShellGetSurface       Opcode = 2
	XDGShellPong             Opcode = 3
	XDGSurfaceDestroy        Opcode = 0
	XDGSurfaceGetPopup       Opcode = 2
	PopupDestroy             Opcode = 0

	PositionerDestroy       Opcode = 0
	PositionerSetSize       Opcode = 1
	PositionerSetAnchorRect Opcode = 2
	PositionerSetAnchor     Opcode = 3
	PositionerSetGravity    Opcode = 4
	PositionerSetAdjustment Opcode = 5
	PositionerSetOffset     Opcode = 6

	ViewporterGet          Opcode = 1
	ViewportDestroy        Opcode = 0
	ViewportSetDestination Opcode = 2

	FractionalScaleManagerGet Opcode = 1
	FractionalScaleDestroy    Opcode = 0

	IdleInhibitManagerCreate Opcode = 1
	IdleInhibitorDestroy     Opcode = 0

	ToplevelManagerStop Opcode = 0
	ToplevelDestroy     Opcode = 7

	IdleNotifierGet   Opcode = 1
	KDEIdleGetTimeout Opcode = 0
	// IdleTimerDestroy, like the timer's events, is the same in both idle protocols.
	IdleTimerDestroy Opcode = 0

	LockNotifierGet Opcode = 1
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

	OutputGeometryEvent Opcode = 0
	OutputModeEvent     Opcode = 1
	OutputDoneEvent     Opcode = 2
	OutputScaleEvent    Opcode = 3
	OutputNameEvent     Opcode = 4
	XDGOutputSizeEvent  Opcode = 1
	XDGOutputNameEvent  Opcode = 3

	LayerConfigureEvent Opcode = 0
	LayerClosedEvent    Opcode = 1

	XDGShellPingEvent   Opcode = 0
	PopupConfigureEvent Opcode = 0
	PopupDoneEvent      Opcode = 1

	IdleTimerIdledEvent   Opcode = 0
	IdleTimerResumedEvent Opcode = 1

	LockedEvent   Opcode = 0
	UnlockedEvent Opcode = 1

	FractionalScalePreferredEvent Opcode = 0

	ToplevelManagerToplevelEvent Opcode = 0
	ToplevelManagerFinishedEvent Opcode = 1
	ToplevelStateEvent           Opcode = 4
)

// The versions of an interface that added a request or an event.
const (
	OutputReleaseSince      = 3
	OutputNameSince         = 4
	LayerSetLayerSince      = 2
	ToplevelFullscreenSince = 2
)

// Values of arguments.
const (
	FormatARGB8888 = 0
	ModeCurrent    = 1

	LayerTop     = 2
	LayerOverlay = 3

	PositionerTopLeft     = 5
	PositionerBottomRight = 8
	PositionerResize      = 16 | 32

	AnchorTopLeft  = 1 | 4
	AnchorAllEdges = 1 | 2 | 4 | 8

	ToplevelActivated  = 2
	ToplevelFullscreen = 3

	// ScaleDenominator is what a preferred fractional scale is divided by.
	ScaleDenominator = 120
)
