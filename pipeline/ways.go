package pipeline

import (
	"cmp"

	"mcfc/automaton"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/rewrite"
	"mcfc/internal/work"
)

// rewriting returns the construction that applies f to the current language, as a grammar that
// package rewrite takes.
func (c *compiler) rewriting(bound int, f func(*mcfg.Grammar) *mcfg.Grammar) construction {
	return construction{bound: bound, onGrammar: func(g *mcfg.Grammar) (*mcfg.Grammar, error) {
		g, err := rewrite.Operand(c.meter, g)
		if err != nil {
			return nil, err
		}
		return f(g), c.meter.Err()
	}}
}

// combining is rewriting for a stage with a second input.
func (c *compiler) combining(other Input, f func(g, h *mcfg.Grammar) *mcfg.Grammar) construction {
	return c.rewriting(max(c.current.fanOut(), other.fanOut()), func(g *mcfg.Grammar) *mcfg.Grammar {
		h, err := c.admit(other)
		if err == nil {
			h, err = rewrite.Operand(c.meter, h)
		}
		if err != nil {
			c.meter.Fail(err)
			return nil
		}
		return f(g, h)
	})
}

// transducing is rewriting by the product with a transducer.
func (c *compiler) transducing(transducer func() *rewrite.Transducer) construction {
	return c.rewriting(c.current.fanOut(), func(g *mcfg.Grammar) *mcfg.Grammar { return rewrite.Transduce(c.meter, g, transducer()) })
}

// eitherWay returns how, unless the stage is to be built as the paper does. So it also is for an
// automaton, whose grammar may be far larger than the stage's.
func (c *compiler) eitherWay(how construction, onAutomaton func(automaton.Automaton) (automaton.Automaton, error)) construction {
	if c.papersWay || c.current.Automaton != nil {
		return construction{bound: how.bound, onAutomaton: onAutomaton}
	}
	return how
}

// productOrAutomaton is eitherWay for a product. That tries all states for each component, where
// the automaton goes from left to right. So with many states and few rules the automaton may fit
// the budget when the product does not. It is then taken, with a warning.
func (c *compiler) productOrAutomaton(stage operation, how construction, onAutomaton func(automaton.Automaton) (automaton.Automaton, error)) construction {
	if how = c.eitherWay(how, onAutomaton); how.onGrammar == nil || c.ledger != nil {
		return how
	}
	return construction{bound: how.bound, onGrammar: func(g *mcfg.Grammar) (result *mcfg.Grammar, err error) {
		whole := c.meter
		fits := whole.Try(whole.Limit(), func(trial *work.Meter) {
			c.meter = trial
			result, err = how.onGrammar(g)
		})
		if c.meter = whole; fits || whole.Err() != nil {
			return result, cmp.Or(whole.Err(), err)
		}
		c.report.Warnings = append(c.report.Warnings, diag.Warningf("%s is built as an automaton, as the product on the grammar is over the budget", stage))
		return c.construct(construction{onAutomaton: onAutomaton})
	}}
}
