package pipeline

import (
	"mcfc/internal/construct/rewrite"
	"mcfc/internal/mcfg"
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
		h := c.secondOperand(other)
		if h == nil {
			return nil
		}
		return f(g, h)
	})
}

// secondOperand returns another input as package rewrite takes it, or fails the meter.
func (c *compiler) secondOperand(other Input) *mcfg.Grammar {
	h, err := c.admit(other)
	if err == nil {
		h, err = rewrite.Operand(c.meter, h)
	}
	if err != nil {
		c.meter.Fail(err)
		return nil
	}
	return h
}

// A transducerMaker gives the transducer of a stage.
type transducerMaker func(*work.Meter) *rewrite.Transducer

// transducing is rewriting by the product with a transducer.
func (c *compiler) transducing(transducer transducerMaker) construction {
	return c.rewriting(c.current.fanOut(), func(g *mcfg.Grammar) *mcfg.Grammar {
		return rewrite.Transduce(c.meter, g, transducer(c.meter))
	})
}

// eitherWay returns how, unless the stage is to be built as the paper does. So it also is for an
// automaton, whose grammar may be far larger than the stage's.
func (c *compiler) eitherWay(how construction, onAutomaton wrapper) construction {
	switch {
	case c.papersWay:
		return construction{bound: how.bound, onAutomaton: onAutomaton, reason: "the options ask for it"}
	case c.current.Automaton != nil:
		return construction{bound: how.bound, onAutomaton: onAutomaton, reason: "the operand is an automaton"}
	case c.ledger != nil:
		how.reason = "the automaton cannot keep weights"
	default:
		how.reason = "the operand is a grammar"
	}
	return how
}

// productOrAutomaton is eitherWay for a product. The product tries all states for each
// component, where the automaton goes from left to right. So the automaton is far faster with
// many states and few rules, and far slower with many rules. The two race.
func (c *compiler) productOrAutomaton(transducer transducerMaker, onAutomaton wrapper) construction {
	how := c.eitherWay(c.transducing(transducer), onAutomaton)
	if how.onGrammar == nil || c.ledger != nil {
		return how
	}
	byProduct := func(m *work.Meter) *mcfg.Grammar {
		g, err := rewrite.Operand(m, mcfg.Open(c.current.Grammar))
		if err != nil {
			return nil // the meter has the error
		}
		return rewrite.Transduce(m, g, transducer(m))
	}
	byAutomaton := func(m *work.Meter) *mcfg.Grammar {
		g, err := c.throughAutomaton(m.Context(), onAutomaton, false)
		if err != nil {
			m.Fail(err)
		}
		return g
	}
	// The head start is about what the product takes where it is the better way.
	const leastHeadStart, headStartPerSymbol = 200_000, 300
	headStart := leastHeadStart + headStartPerSymbol*int64(mcfg.Open(c.current.Grammar).Size())
	return construction{
		bound:  how.bound,
		reason: "it needed the fewest steps",
		race: func() (*mcfg.Grammar, Way, error) {
			g, winner := work.Race(c.meter,
				work.Way[*mcfg.Grammar]{Run: byProduct},
				work.Way[*mcfg.Grammar]{Run: byAutomaton, Delay: headStart},
			)
			if winner == 0 {
				return g, OnGrammar, nil
			}
			return g, OnAutomaton, c.meter.Err()
		},
	}
}
