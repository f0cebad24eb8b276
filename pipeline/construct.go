package pipeline

import (
	"mcfc/automaton"
	"mcfc/closure"
	"mcfc/closure/cuts"
	"mcfc/grammar"
	"mcfc/internal/mcfg"
	"mcfc/internal/regular"
	"mcfc/translate"
)

// apply makes the current language the grammar of a stage.
func (c *compiler) apply(s resolved, raw bool) error {
	step := Step{Name: s.String(), Bound: c.current.fanOut()}
	if s.kind == union {
		step.Bound = max(step.Bound, s.other.fanOut())
	}
	if s.kind == perm {
		var err error
		if step.Route, err = c.routeFor(s); err != nil || step.Route == "" {
			return err
		}
		step.Bound = step.Route.bound(step.Bound, s.factors, raw)
	}
	rawBound := step.Bound
	if step.Route == RouteAutomaton {
		rawBound = RouteAutomaton.bound(c.current.fanOut(), s.factors, true)
	}
	return c.build(step, raw, func() (*grammar.Grammar, error) {
		g, err := c.construct(s, step.Route)
		if err != nil {
			return nil, err
		}
		return g, checkBound(step.Name, g.FanOut(), rawBound)
	})
}

// routeFor readies the operand of a Perm and returns its route, or "" if nothing
// is left to do. One estimate both chooses the automaton and refuses it.
func (c *compiler) routeFor(s resolved) (Route, error) {
	if err := c.readyOperand(); err != nil {
		return "", err
	}
	if c.route == RouteDirect || c.route == RouteTight {
		return c.route, nil
	}
	if c.route == RouteAuto && s.factors == 1 {
		return "", nil
	}
	steps, known := 0.0, false
	if c.current.Grammar != nil && s.factors <= closure.MaxFactors {
		steps, known = estimate(c.ctx, c.current.Grammar, s.factors)
	}
	if c.route == RouteAuto && (!known || steps > affordable) {
		return RouteDirect, nil
	}
	if c.meter.Enter(s.String()+" on the automaton route", "use -route direct or fewer factors"); known {
		c.meter.Predict(steps / estimateSlack)
	}
	return RouteAutomaton, c.meter.Err()
}

// readyOperand simplifies the operand of a Perm, unless it is the user's own
// automaton and is to be permuted as one.
func (c *compiler) readyOperand() error {
	if g := c.current.Grammar; g != nil && mcfg.Open(g).Simplified || g == nil && !c.wrapped && c.route == RouteAutomaton {
		return nil
	}
	return c.simplify()
}

func (c *compiler) construct(s resolved, route Route) (*grammar.Grammar, error) {
	switch route {
	case RouteDirect:
		c.meter.Enter(s.String()+" on the direct route", "use fewer factors")
		return cuts.Direct(c.ctx, c.current.Grammar, s.factors)
	case RouteTight:
		c.meter.Enter(s.String()+" on the tight route", "use -route direct or fewer factors")
		return cuts.Tight(c.ctx, c.current.Grammar, s.factors)
	default:
		m, err := c.wrap(s)
		if err != nil {
			return nil, err
		}
		return translate.ToGrammar(c.ctx, m)
	}
}

// wrap returns the lazy automaton of a stage on the current language.
func (c *compiler) wrap(s resolved) (automaton.Automaton, error) {
	if s.kind != perm { // routeFor has named that stage
		c.meter.Enter(s.String(), "use a smaller grammar or argument")
	}
	m, err := c.automatonOf(c.current)
	if err != nil {
		return nil, err
	}
	switch s.kind {
	case union:
		other, err := c.automatonOf(s.other)
		return closure.Union(m, other), err
	case intersect:
		dfa, err := regular.Compile(c.meter, s.expression, s.alphabet)
		return closure.Intersect(m, dfa), err
	case hom:
		return closure.Homomorphism(m, s.mapping), nil
	case invHom:
		return closure.InverseHomomorphism(m, s.mapping), nil
	default:
		return closure.Permute(c.ctx, m, s.factors)
	}
}
