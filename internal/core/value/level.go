package value

// MaxLevel is the highest level of a bar. Its normal maximum is 100, which a
// volume may pass.
const MaxLevel = 200

// AsLevel reads the level of a bar, in percent.
func (v Value) AsLevel() (int, error) { return v.AsInt(0, MaxLevel) }
