package mcfg

// A Substituter puts rules in place of children. It holds only scratch space.
type Substituter struct {
	result Rule
	firsts []int // where each child of the host starts in the new body
	parts  [][]Symbol
}

// Substitute returns host with each child replaced by the rule that guest gives for its index,
// where that is not nil. The result is good until the next call.
func (s *Substituter) Substitute(ledger *Ledger, host Rule, guest func(child int) *Rule) Rule {
	r := Rule{Head: host.Head, Entry: host.Entry, Body: s.result.Body[:0], Yield: s.result.Yield[:0]}
	s.firsts = s.firsts[:0]
	for i, child := range host.Body {
		s.firsts = append(s.firsts, len(r.Body))
		if inner := guest(i); inner != nil {
			r.Body = append(r.Body, inner.Body...)
			r.Entry = ledger.Times(r.Entry, inner.Entry)
		} else {
			r.Body = append(r.Body, child)
		}
	}
	for _, symbol := range host.Yield {
		if !symbol.IsVariable() {
			r.Yield = append(r.Yield, symbol)
			continue
		}
		first := s.firsts[symbol.Child()]
		inner := guest(symbol.Child())
		if inner == nil {
			r.Yield = append(r.Yield, Variable(first, symbol.Component()))
			continue
		}
		s.parts = inner.Split(s.parts)
		for _, x := range s.parts[symbol.Component()] {
			if x.IsVariable() {
				x = Variable(first+x.Child(), x.Component())
			}
			r.Yield = append(r.Yield, x)
		}
	}
	s.result = r
	return r
}
