package chart

import (
	"context"
	"math/big"

	"mcfc/grammar/internal/angelov"
	"mcfc/internal/graph"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// A Forest holds all derivations of one word. It never changes.
type Forest struct {
	source *mcfg.Grammar
	word   []string
	nodes  angelov.Forest
}

// Count returns the number of derivations, or nil if there are infinitely many.
func (f *Forest) Count(ctx context.Context) (*big.Int, error) {
	meter := work.From(ctx, "counting derivations")
	order, cyclic := f.childrenFirst(f.allEdges)
	if cyclic {
		return nil, meter.Err()
	}
	counts := make([]big.Int, len(f.nodes))
	var product big.Int
	for _, n := range order {
		for _, e := range f.nodes[n].Edges {
			product.SetInt64(1)
			for _, child := range e.Children {
				if !meter.Spend(len(product.Bits()) * len(counts[child].Bits())) {
					return nil, meter.Err()
				}
				product.Mul(&product, &counts[child])
			}
			counts[n].Add(&counts[n], &product)
		}
	}
	return new(big.Int).Set(&counts[0]), meter.Err()
}

func (f *Forest) allEdges(n int32) []angelov.Edge { return f.nodes[n].Edges }

// childrenFirst lists the nodes that edges lead to from the root, each after its
// children as far as cycles allow.
func (f *Forest) childrenFirst(edges func(int32) []angelov.Edge) (order []int32, cyclic bool) {
	return graph.Postorder(len(f.nodes), []int32{0}, func(dst []int32, n int32) []int32 {
		for _, e := range edges(n) {
			dst = append(dst, e.Children...)
		}
		return dst
	})
}
