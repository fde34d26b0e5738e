package render

// recent remembers the last few values that were made.
type recent[K comparable, V any] struct {
	keys   [8]K
	values [8]V
	made   int
}

func (c *recent[K, V]) get(key K, create func(K) V) V {
	for i := range min(c.made, len(c.keys)) {
		if c.keys[i] == key {
			return c.values[i]
		}
	}
	i := c.made % len(c.keys)
	c.made++
	c.values[i] = create(key)
	c.keys[i] = key
	return c.values[i]
}
