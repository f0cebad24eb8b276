package paper

import (
	"mcfc/automaton"
	"mcfc/internal/mcfg"
)

// A promise lists all the visits that a vertex will get in the permuted automaton. It follows
// from the vertex's request alone: there is a visit to build, one for each piece of each
// component, and one to verify.
//
// Take a request for one visit of the marked automaton, from the state p in factor 1 to the
// state q in factor 2. The marker between them cuts the component in two, so it promises:
//
//	entry             exit              reads
//	building          building          nothing
//	seeking 2         simulating 2, q   the second piece
//	arriveByPush 1, p returning 1       the first piece
//	verifying         verifying         nothing
//
// Visits of different factors commute, so any order of the factors would do for the list. It
// has them from last to first. That is an order which the automaton can pick, and in it every
// factor has to rely on the history.
type promise struct {
	kind   mcfg.Nonterminal // or silent
	visits []promised
}

// A promised visit reads one piece, or else is silent.
type promised struct {
	entry, exit state
	piece       int32
}

// silent is the piece of a visit that reads nothing, and the kind of a vertex that never reads.
const silent = -1

var (
	toBuild  = promised{building.state(), building.state(), silent}
	toVerify = promised{verifying.state(), verifying.state(), silent}
)

// promiseRequest appends what an ordinary vertex promises. Pieces are numbered by component.
func promiseRequest(dst []promised, pushed automaton.Label, visits []visit) []promised {
	var firstPiece [mcfg.MaxFanOut + 1]int32
	for _, v := range visits {
		firstPiece[v.component+1] = v.markers() + 1
	}
	for component := range visits {
		firstPiece[component+1] += firstPiece[component]
	}
	dst = append(dst, toBuild)
	for f := visits[len(visits)-1].to; f >= visits[0].from; f-- {
		for i := range visits {
			v := &visits[i]
			if f < v.from || f > v.to {
				continue
			}
			piece := promised{seeking.in(f), returning.in(f), firstPiece[v.component] + int32(f-v.from)}
			switch {
			case f == v.from && i == 0:
				piece.entry = state{arriveByPush, f, v.entry, pushed}
			case f == v.from:
				piece.entry = arriveByUp.at(f, v.entry)
			}
			if f == v.to {
				piece.exit = simulating.at(f, v.exit)
			}
			dst = append(dst, piece)
		}
	}
	return append(dst, toVerify)
}

// promiseSpecial appends what a special vertex promises. One factor starts on it, unless its
// marker is the last, and one ends on it, unless its marker is the first.
func (k *marked) promiseSpecial(dst []promised, pushed automaton.Label, v visit) []promised {
	dst = append(dst, toBuild)
	if !k.Final(v.exit) {
		dst = append(dst, promised{seeking.in(v.to), simulating.at(v.to, v.exit), silent})
	}
	if v.from > 0 {
		dst = append(dst, promised{state{arriveByPush, v.from, v.entry, pushed}, returning.in(v.from), silent})
	}
	return append(dst, toVerify)
}

// promiseRoot appends what the marked automaton's root promises. Each factor is one piece.
func promiseRoot(dst []promised, count factor) []promised {
	dst = append(dst, toBuild)
	for f := count; f >= 1; f-- {
		dst = append(dst, promised{seeking.in(f), returning.in(f), int32(f - 1)})
	}
	return append(dst, toVerify)
}

// promiseOrder returns what the vertex that picks the order promises: to read the whole word.
func promiseOrder() []promised { return []promised{{buildChild.state(), verifying.state(), 0}} }

// promiseWord returns what the permuted automaton's own root promises: to accept that word.
func promiseWord() []promised { return []promised{{starting.state(), accepting.state(), 0}} }

// takeVisit removes from the visits that are left the one that starts in a state. That may
// overtake earlier visits only if it commutes with them all.
func (p *promise) takeVisit(entry state) (taken promised, ok bool) {
	for i, v := range p.visits {
		if v.entry == entry {
			copy(p.visits[1:], p.visits[:i])
			p.visits = p.visits[1:]
			return v, true
		}
		commutes := v.entry.factor != entry.factor && v.entry.factor != 0 && entry.factor != 0
		if !commutes {
			break
		}
	}
	return promised{}, false
}
