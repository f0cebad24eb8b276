package simplify

import (
	"slices"

	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// An editor is the scratch space for changing rules. Each core has its own.
type editor struct {
	keepsDerivations bool

	parts    [][]mcfg.Symbol
	yield    []mcfg.Symbol
	body     []mcfg.Nonterminal
	newIndex []int
	key      []int32
	seen     table.Tuples[int32, int32]
}

// rulesPerTask is enough work to be worth handing to another core.
const rulesPerTask = 1024

// editRules calls edit on ranges of rules, on all cores. No range parts the rules of a head, if
// those stand together, as trimming leaves them.
func (s *simplifier) editRules(edit func(e *editor, from, to int)) {
	starts := []int{0}
	for end := rulesPerTask; end < len(s.Rules); end++ {
		if s.Rules[end].Head != s.Rules[end-1].Head {
			starts = append(starts, end)
			end += rulesPerTask
		}
	}
	starts = append(starts, len(s.Rules))
	work.Parallel(s.meter, len(starts)-1, func(*work.Meter) func(int) {
		e := &editor{keepsDerivations: s.keepsDerivations}
		return func(i int) { edit(e, starts[i], starts[i+1]) }
	})
}

// sortBody numbers the children of r by first use, so that equal rules look
// equal. It drops those that it does not use, unless derivations are kept.
func (e *editor) sortBody(r *mcfg.Rule) {
	const unseen = -1
	e.newIndex = e.newIndex[:0]
	e.body = e.body[:0]
	for range r.Body {
		e.newIndex = append(e.newIndex, unseen)
	}
	for i, symbol := range r.Yield {
		if !symbol.IsVariable() {
			continue
		}
		child := symbol.Child()
		if e.newIndex[child] == unseen {
			e.newIndex[child] = len(e.body)
			e.body = append(e.body, r.Body[child])
		}
		r.Yield[i] = mcfg.Variable(e.newIndex[child], symbol.Component())
	}
	if e.keepsDerivations {
		for child, a := range r.Body {
			if e.newIndex[child] == unseen {
				e.body = append(e.body, a)
			}
		}
	}
	r.Body = append(r.Body[:0], e.body...)
}

// appendRule appends to key the yield of r and the classes of its children.
func appendRule(key []int32, r *mcfg.Rule, class func(mcfg.Nonterminal) int32) []int32 {
	for _, symbol := range r.Yield {
		key = append(key, int32(symbol))
	}
	for _, child := range r.Body {
		key = append(key, class(child))
	}
	return key
}

func itself(a mcfg.Nonterminal) int32 { return int32(a) }

// dropRepeats removes repeated rules, and rules that derive a tuple from itself. The rules of
// each head must stand together.
func (s *simplifier) dropRepeats() bool {
	const dropped = -1
	s.editRules(func(e *editor, from, to int) {
		head := mcfg.Nonterminal(dropped)
		for i := from; i < to; i++ {
			r := &s.Rules[i]
			if r.Head != head {
				head = r.Head
				e.seen.Reset()
			}
			e.key = appendRule(e.key[:0], r, itself)
			_, isNew := e.seen.ID(e.key)
			isLoop := len(r.Body) == 1 && r.Body[0] == head && isIdentity(r)
			if !isNew || isLoop {
				r.Head = dropped
			}
		}
	})
	before := len(s.Rules)
	s.Rules = slices.DeleteFunc(s.Rules, func(r mcfg.Rule) bool { return r.Head == dropped })
	return len(s.Rules) < before
}

// isIdentity reports whether r is A(x1, …, xn) <- B(x1, …, xn).
func isIdentity(r *mcfg.Rule) bool {
	for i, component := range r.Components() {
		if len(component) != 1 || component[0] != mcfg.Variable(0, i) {
			return false
		}
	}
	return len(r.Body) == 1
}
