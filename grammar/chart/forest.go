package chart

import (
	"context"
	"math/big"

	"mcfc/internal/angelov"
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
	type visit struct {
		node    int32
		leaving bool
	}
	entered, left := make([]bool, len(f.nodes)), make([]bool, len(f.nodes))
	for stack := []visit{{}}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case v.leaving:
			left[v.node], order = true, append(order, v.node)
		case entered[v.node]:
			cyclic = cyclic || !left[v.node]
		default:
			entered[v.node], stack = true, append(stack, visit{v.node, true})
			for _, e := range edges(v.node) {
				for _, child := range e.Children {
					stack = append(stack, visit{node: child})
				}
			}
		}
	}
	return order, cyclic
}
