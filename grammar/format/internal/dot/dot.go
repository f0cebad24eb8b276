// Package dot draws a grammar for Graphviz.
package dot

import (
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// Write draws a node for each nonterminal, and an edge to each that its rules use.
func Write(_ *work.Meter, out text.Writer, g *mcfg.Grammar) error {
	out.Print("digraph grammar {\n  node [shape=box, style=rounded];\n")
	byHead := g.ByHead()
	lastUser := make([]int, len(g.Names))
	for a, name := range g.Names {
		rules := byHead.Of(mcfg.Nonterminal(a))
		rings := 1
		if mcfg.Nonterminal(a) == g.Start {
			rings = 2
		}
		facts := diag.Count(len(rules), "rule") + ", " + diag.Count(g.FanOut[a], "component")
		out.Printf("  n%d [label=%s, peripheries=%d];\n", a, text.DOTLabel(name, facts), rings)
		for _, id := range rules {
			for _, child := range g.Rules[id].Body {
				if lastUser[child] != a+1 {
					lastUser[child] = a + 1
					out.Printf("  n%d -> n%d;\n", a, child)
				}
			}
		}
	}
	out.Print("}\n")
	return nil
}
