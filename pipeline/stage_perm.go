package pipeline

import (
	"fmt"
	"strconv"

	"mcfc/automaton"
	"mcfc/closure"
	"mcfc/internal/cut"
	"mcfc/internal/mcfg"
	"mcfc/internal/oracle"
)

// Perm is the permutation closure C^n: the words made by cutting a word into n
// factors, which may be empty, and putting them in any order.
func Perm(n int) Stage { return Stage{permutation{n}} }

type permutation struct {
	factors int
}

func (p permutation) String() string { return "-perm " + strconv.Itoa(p.factors) }

func (p permutation) read(*reading) (operation, error) {
	switch {
	case p.factors < 1:
		return nil, fmt.Errorf("%s: the number of factors must be at least 1", p)
	case p.factors > cut.MaxDirectFactors:
		return nil, &LimitError{Stage: p.String(), What: "the number of factors", Limit: cut.MaxDirectFactors, Advice: "use fewer factors"}
	}
	return p, nil
}

func (p permutation) plan(c *compiler) (construction, error) {
	// The user's own automaton is permuted as it is. Any other operand goes through a
	// simplified grammar, which is far smaller than a stack of lazy stages.
	if asItIs := c.current.Automaton != nil && !c.wrapped && c.route == RouteAutomaton; !asItIs {
		if err := c.ensureSimplified(); err != nil {
			return construction{}, err
		}
	}
	k, n := c.current.fanOut(), p.factors
	switch p.route(c) {
	case RouteDirect:
		c.meter.Enter(p.String()+" on the direct route", "use fewer factors")
		return construction{route: RouteDirect, bound: k + n - 1, onGrammar: func(g *mcfg.Grammar) (*mcfg.Grammar, error) {
			direct, err := cut.Direct(c.meter, g, n)
			if err != nil {
				return nil, err
			}
			direct.Finish()
			return direct.Grammar, nil
		}}, nil
	case RouteTight:
		c.meter.Enter(p.String()+" on the tight route", "use the direct route or fewer factors")
		return construction{route: RouteTight, bound: tightBound(k, n), onGrammar: func(g *mcfg.Grammar) (*mcfg.Grammar, error) {
			return cut.Tight(c.meter, g, n)
		}}, nil
	case RouteAutomaton:
		return construction{route: RouteAutomaton, bound: k + n - 1, rawBound: k + n + 3,
			onAutomaton: func(m automaton.Automaton) (automaton.Automaton, error) { return closure.Permute(c.ctx, m, n) },
		}, c.meter.Err()
	default:
		return construction{}, nil
	}
}

func tightBound(k, n int) int {
	if n == 2 {
		return k
	}
	return k + n/2
}

// route returns the route to take, or "" if nothing is to be done. One estimate both
// chooses the automaton and refuses it.
func (p permutation) route(c *compiler) Route {
	if c.route == RouteDirect || c.route == RouteTight {
		return c.route
	}
	if c.route == RouteAuto && p.factors == 1 {
		return ""
	}
	steps, known := 0.0, false
	if c.current.Grammar != nil && p.factors <= closure.MaxFactors {
		steps, known = estimate(c.ctx, c.current.Grammar, p.factors)
	}
	if c.route == RouteAuto && (!known || steps > affordable) {
		return RouteDirect
	}
	c.meter.Enter(p.String()+" on the automaton route", "use the direct route or fewer factors")
	if known {
		c.meter.Predict(steps / estimateSlack)
	}
	return RouteAutomaton
}

func (p permutation) define(v *verifier, operand shortWords, maxLength int) oracle.Language {
	return v.Permute(operand(maxLength), p.factors)
}
