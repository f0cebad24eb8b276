package angelov

import (
	"slices"

	"mcfc/internal/mcfg"
	"mcfc/internal/table"
)

// A Forest holds all derivations of a word. Its root is node 0. Each node has a
// finite derivation, and nodes may form cycles.
type Forest []Node

// A Node is a nonterminal with each component at a place in the word.
type Node struct {
	Found []Found // the components that are not erased
	Edges []Edge
}

// Found is the place of a component, which is numbered as in the source grammar.
type Found struct {
	Component, Start, End int32
}

// An Edge is a rule of the source grammar, and a node for each of its children.
type Edge struct {
	Rule     mcfg.RuleID
	Children []int32
}

// Forest returns the derivations of what has been read, which the chart must accept.
func (c *Chart) Forest() Forest {
	var (
		forest   Forest
		ids      table.Flat[int32, table.Pair[Category, int32]]
		children table.Arena[int32]
		scratch  []int32
	)
	id := func(cat Category) int32 { return ids.ID(table.Pair[Category, int32]{First: cat}) }
	for id(c.last().goal); len(forest) < ids.Len() && c.meter.Spend(4*entryCost); {
		var node Node
		cat := ids.Key(int32(len(forest))).First
		addEdge := func(rule mcfg.RuleID, child func(i int) Category) {
			scratch = scratch[:0]
			for i := range c.Rules[rule].Body {
				scratch = append(scratch, id(child(i)))
			}
			node.Edges = append(node.Edges, Edge{c.Origin[rule], children.Copy(scratch)})
			c.meter.Spend(2*entryCost + len(scratch))
		}
		for p := c.categories.At(int32(cat)).lastProduction; p != none; p = c.productions.At(p).next {
			it := c.productions.At(p).item
			addEdge(c.places[it.dot].rule, func(i int) Category { return c.args[int(it.args)+i] })
		}
		if int(cat) < len(c.Names) { // wholly erased: any derivation will do
			for _, rule := range c.byHead.Of(mcfg.Nonterminal(cat)) {
				addEdge(rule, func(i int) Category { return Category(c.Rules[rule].Body[i]) })
			}
		}
		slices.SortStableFunc(node.Edges, func(a, b Edge) int { return int(a.Rule - b.Rule) })
		node.Found = c.found(cat)
		forest = append(forest, node)
	}
	return forest
}

func (c *Chart) found(of Category) []Found {
	var all []Found
	for int(of) >= len(c.Names) {
		cat := c.categories.At(int32(of))
		made := c.calls.At(cat.madeBy)
		all, of = append(all, Found{made.component, made.position, cat.end}), made.of
	}
	for i := range all {
		all[i].Component = c.Views[of].Components[all[i].Component]
	}
	return all
}
