package mcfg

// A Handle hides a Grammar. The public grammar type is defined as a Handle, so
// that mcfc's own packages can look inside and embedders cannot.
type Handle struct {
	grammar *Grammar
}

// Open returns the grammar in h, which the caller must not change. A nil or
// zero handle holds the empty language.
func Open[H ~struct{ grammar *Grammar }](h *H) *Grammar {
	if h == nil || Handle(*h).grammar == nil {
		return &Grammar{Names: []string{"S"}, FanOut: []int{1}}
	}
	return Handle(*h).grammar
}

// Seal returns a handle on g, which must not change afterwards.
func Seal[H ~struct{ grammar *Grammar }](g *Grammar) *H {
	h := H(Handle{g})
	return &h
}
