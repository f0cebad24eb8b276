package fsa

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strconv"

	"mcfc/grammar"
	"mcfc/internal/container/graph"
	"mcfc/internal/container/table"
	"mcfc/internal/derive/wide"
	"mcfc/internal/work"
)

// The weight e^−c has to be rounded. On a cycle whose costs sum to 0, that would make the
// product a little more or less than 1, and so decide whether a total diverges.
//
// So each state on a cycle gets a potential: the least cost of a path within its strongly
// connected part that ends there. An arc from p to q then costs c + potential(p) − potential(q).
//
// Invariant: each accepting path keeps its cost, and each arc of a cycle that costs 0 costs 0.
// With 0 → 1 at cost 1 and 1 → 0 at cost −1, the potentials are −1 and 0.

// weigh turns the costs into weights.
func (r *reader) weigh(ctx context.Context) {
	potentials := r.potentials(ctx, func(Arc) bool { return true })
	if potentials == nil { // a cycle is negative, but a sentence can only repeat those that read nothing
		potentials = r.potentials(ctx, func(arc Arc) bool { return arc.Terminal == "" })
	}
	for i, arc := range r.Arcs {
		r.Arcs[i].Weight = weightOf(shifted(r.arcCosts[i], potentials[arc.From], potentials[arc.To]))
	}
	for state, cost := range r.finalCosts {
		r.Finals[state] = weightOf(shifted(cost, potentials[state], potentials[r.Start]))
	}
}

func weightOf(cost float64) grammar.Weight {
	if cost == 0 {
		return ""
	}
	return grammar.Weight(wide.Exp(-cost).Text(-1))
}

// exactly returns a cost as the decimal that was written.
func exactly(cost float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(cost, 'g', -1, 64))
	return exact
}

// shifted returns cost + plus − minus, where nil is 0.
func shifted(cost float64, plus, minus *big.Rat) float64 {
	if plus == nil && minus == nil {
		return cost
	}
	sum := exactly(cost)
	if plus != nil {
		sum.Add(sum, plus)
	}
	if minus != nil {
		sum.Sub(sum, minus)
	}
	rounded, _ := sum.Float64()
	return rounded
}

// potentials finds those that are not 0, for the cycles of some arcs, by the method of Bellman
// and Ford. It returns nil if they do not settle soon, as on a negative cycle.
func (r *reader) potentials(ctx context.Context, counts func(Arc) bool) map[int]*big.Rat {
	const mostRelaxations = 1 << 20
	potentials := map[int]*big.Rat{}
	if !slices.ContainsFunc(r.arcCosts, math.Signbit) {
		return potentials
	}
	arcs := r.arcsOnCycles(counts)
	meter := work.Apart(ctx, mostRelaxations+8*int64(len(arcs)))
	zero := new(big.Rat)
	of := func(state int) *big.Rat {
		if known := potentials[state]; known != nil {
			return known
		}
		return zero
	}
	for round := 0; round <= len(arcs) && meter.Spend(len(arcs)); round++ {
		changed := false
		for _, i := range arcs {
			offer := exactly(r.arcCosts[i])
			offer.Add(offer, of(r.Arcs[i].From))
			if offer.Cmp(of(r.Arcs[i].To)) < 0 {
				potentials[r.Arcs[i].To] = offer
				changed = true
			}
		}
		if !changed {
			return potentials
		}
	}
	return nil
}

// arcsOnCycles returns the indexes of those among some arcs that lie on a cycle of them.
func (r *reader) arcsOnCycles(counts func(Arc) bool) (onCycles []int) {
	var states table.Interner[int32, int]
	targets := map[int32][]int32{}
	for _, arc := range r.Arcs {
		from := states.ID(arc.From)
		to := states.ID(arc.To)
		if counts(arc) {
			targets[from] = append(targets[from], to)
		}
	}
	appendTargets := func(dst []int32, from int32) []int32 { return append(dst, targets[from]...) }
	partOf := make([]int, states.Len())
	for i, part := range graph.Components(states.Len(), graph.All[int32](states.Len()), appendTargets) {
		for _, state := range part {
			partOf[state] = i
		}
	}
	for i, arc := range r.Arcs {
		if counts(arc) && partOf[states.ID(arc.From)] == partOf[states.ID(arc.To)] {
			onCycles = append(onCycles, i)
		}
	}
	return onCycles
}
