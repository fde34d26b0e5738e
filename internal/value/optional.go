package value

// Optional is a setting that may have been left out.
type Optional[T comparable] struct {
	Value T
	Set   bool
}

// Some is a setting that was given.
func Some[T comparable](value T) Optional[T] { return Optional[T]{value, true} }

// Or returns the setting, or fallback if it was left out.
func (o Optional[T]) Or(fallback T) T {
	if o.Set {
		return o.Value
	}
	return fallback
}

// Over returns the setting, or under if it was left out.
func (o Optional[T]) Over(under Optional[T]) Optional[T] {
	if o.Set {
		return o
	}
	return under
}

// Take stores a parser's result, unless the parser failed.
func (o *Optional[T]) Take(value T, err error) error {
	if err == nil {
		*o = Some(value)
	}
	return err
}
