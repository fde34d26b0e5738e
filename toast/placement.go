package toast

// Gravity is the edges that a toast is anchored to, with Android's values. Join
// one for each axis with |. An axis without one is centred.
type Gravity int32

// Start and End are left and right, or right and left, by the [Direction].
const (
	CenterHorizontal Gravity = 0x01
	Left             Gravity = 0x03
	Right            Gravity = 0x05
	FillHorizontal   Gravity = 0x07
	Start            Gravity = 0x800003
	End              Gravity = 0x800005
	CenterVertical   Gravity = 0x10
	Top              Gravity = 0x30
	Bottom           Gravity = 0x50
	FillVertical     Gravity = 0x70
	Center           Gravity = CenterHorizontal | CenterVertical
	Fill             Gravity = FillHorizontal | FillVertical
)

// Direction resolves [Start] and [End]. The default comes from the daemon's locale.
type Direction string

// The directions.
const (
	LeftToRight Direction = "ltr"
	RightToLeft Direction = "rtl"
)

// Output is the monitor to show a toast on: one of these, or a name such as "DP-1".
type Output string

// The outputs that go by their role.
const (
	FocusedOutput Output = "focused"
	PrimaryOutput Output = "primary"
	AllOutputs    Output = "all"
)

// WithGravity sets the gravity.
func WithGravity(gravity Gravity) Option { return set("gravity", int64(gravity), nil) }

// WithOffset moves the toast by logical pixels: inward from an anchored edge, and
// right or down on a centred axis.
func WithOffset(x, y int) Option { return both(set("x", int64(x), nil), set("y", int64(y), nil)) }

// WithMargin adds fractions of the work area's size to the offset.
func WithMargin(horizontal, vertical float64) Option {
	return both(set("horizontal-margin", horizontal, nil), set("vertical-margin", vertical, nil))
}

// WithDirection sets the direction.
func WithDirection(direction Direction) Option { return setString("direction", string(direction)) }

// WithOutput sets the monitor.
func WithOutput(output Output) Option { return setString("output", string(output)) }
