package paper

import (
	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// The kind of a request is its nonterminal and the number of markers in each component.
// Requests of one kind derive the same tuples, whatever their factor numbers and their order
// of visits, so the grammar that is read has one nonterminal for each kind.
//
// For N = 2 and a nonterminal A of fan-out 2 the kinds are A(0, 0), A(0, 1) and A(1, 0). The
// last two have fan-out 3, because a marker cuts its component into two pieces.
//
// Invariant: the kinds of one nonterminal are numbered in a row, and the first has no marker.
type kinds struct {
	keys  table.Tuples[kind, int32] // a nonterminal, and then the markers in each component
	first []kind                    // of each nonterminal, and then the number of kinds
}

type kind int32

// listKinds lists every kind with fewer than N markers, whose components have room for them.
func listKinds(meter *work.Meter, k *marked) *kinds {
	const kindCost = 8
	all := &kinds{}
	g := k.ports.Grammar()
	var key []int32
	var share func(component int32, left factor)
	share = func(component int32, left factor) {
		a := mcfg.Nonterminal(key[0])
		if int(component) == g.FanOut[a] {
			all.keys.ID(key)
			meter.Spend(kindCost)
			return
		}
		for here := factor(0); here <= min(left, k.ports.room(a, component)) && meter.Err() == nil; here++ {
			key = append(key[:1+component], int32(here))
			share(component+1, left-here)
		}
	}
	for a := range g.Names {
		all.first = append(all.first, kind(all.keys.Len()))
		key = append(key[:0], int32(a))
		share(0, k.factors-1)
	}
	all.first = append(all.first, kind(all.keys.Len()))
	return all
}

// of returns the kind of a request for a nonterminal, and leaves its key in key.
func (all *kinds) of(a mcfg.Nonterminal, visits []visit, key *[1 + mcfg.MaxFanOut]int32) kind {
	key[0] = int32(a)
	markers := int32(0)
	for _, v := range visits {
		key[1+v.component] = v.markers()
		markers += v.markers()
	}
	if markers == 0 {
		return all.first[a]
	}
	found, _ := all.keys.Find(key[:1+len(visits)]) // the planner keeps to the same bounds as the list
	return found
}

// representative appends the visits of the one request that is expanded for a kind. It takes
// the components from left to right, starting in factor 1.
func (all *kinds) representative(dst []visit, k *marked, of kind) []visit {
	from := factor(1)
	for component, markers := range all.keys.Key(of)[1:] {
		to := from + factor(markers)
		dst = append(dst, k.visit(int32(component), from, to))
		from = to
	}
	return dst
}

// fanOut returns the number of pieces that a kind has.
func (all *kinds) fanOut(of kind) (pieces int) {
	for _, markers := range all.keys.Key(of)[1:] {
		pieces += int(markers) + 1
	}
	return pieces
}
