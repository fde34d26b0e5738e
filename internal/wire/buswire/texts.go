package buswire

// Texts lists the first strings of an array, up to a limit. Variants are looked
// through, and any type other than as and av gives none.
func (it Item) Texts(limit int) (texts []string) {
	array := it.unwrapped()
	if array.Signature != "as" && array.Signature != "av" {
		return nil
	}
	for at, end := array.elements(); at < min(end, len(array.data)) && len(texts) < limit; {
		element := array.child(array.Signature[1:], at)
		texts = append(texts, element.Text())
		at = element.end()
	}
	return texts
}
