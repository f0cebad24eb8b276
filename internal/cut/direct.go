package cut

import (
	"fmt"

	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// MaxDirectFactors is the greatest N that Direct takes.
const MaxDirectFactors = mcfg.MaxFanOut

// mostListed is the greatest N for which a rule for each order is the smaller way.
const mostListed = 4

// Direct returns the grammar of the direct route, with all its rules, useful or not.
// Its start rules put the pieces of the cut start symbol in order.
func Direct(meter *work.Meter, g *mcfg.Grammar, n int) (*Grammar, error) {
	c, err := cut(meter, g, n, MaxDirectFactors)
	if err != nil {
		return nil, err
	}
	if c.factors > mostListed {
		c.addShuffle()
		return c, nil
	}
	for _, whole := range c.Wholes {
		for order := range orders(c.FanOut[whole]) {
			c.Append(joined(c.Start, whole, order))
		}
	}
	return c, nil
}

// joined returns the rule that puts a child's components together in an order.
func joined(head, child mcfg.Nonterminal, order []int) mcfg.Rule {
	r := mcfg.Rule{Head: head, Body: []mcfg.Nonterminal{child}}
	for _, component := range order {
		r.Yield = append(r.Yield, mcfg.Variable(0, component))
	}
	r.Yield = append(r.Yield, mcfg.End)
	return r
}

// addShuffle adds a Fisher–Yates shuffle, in O(N²) rules. The nonterminal for m
// holds m pieces; a step appends any one of the others to the first.
func (c *Grammar) addShuffle() {
	name := c.Names[c.Start]
	shuffles := make([]mcfg.Nonterminal, c.factors+1)
	shuffles[1] = c.Start
	for m := 2; m <= c.factors; m++ {
		shuffles[m] = c.Add(fmt.Sprintf("%s_shuffle%d", name, m), m)
		for picked := 1; picked < m; picked++ {
			c.Append(apart(joined(shuffles[m-1], shuffles[m], []int{0, picked}), m, picked))
		}
	}
	// The shuffle of m pieces begins by bringing any of them to the front.
	for _, whole := range c.Wholes {
		m := c.FanOut[whole]
		for picked := range m {
			r := joined(shuffles[m], whole, []int{picked})
			if picked > 0 {
				r.Yield = append(r.Yield, mcfg.Variable(0, 0), mcfg.End)
			}
			c.Append(apart(r, m, picked))
		}
	}
}

// apart adds to r the child's components from 1 to m-1, but for picked.
func apart(r mcfg.Rule, m, picked int) mcfg.Rule {
	for component := 1; component < m; component++ {
		if component != picked {
			r.Yield = append(r.Yield, mcfg.Variable(0, component), mcfg.End)
		}
	}
	return r
}
