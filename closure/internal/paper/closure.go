package paper

import (
	"math"
	"sync"

	"mcfc/automaton"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/tsa/readback"
	"mcfc/internal/tsa/walker"
	"mcfc/internal/work"
)

// A closure is C^N of the automaton of a grammar. The best way to find its plans depends on what
// it is used for. Its own moves find the plans of each request when that is first pushed.
type closure struct {
	moves   func() automaton.Automaton // made when it is first needed
	source  *walker.Automaton
	factors int
	mark    marker
	rooms   [][]int32

	budget    work.Budget         // of the call that made it, whose advice suits a table too
	tabulated automaton.Automaton // nil until it is needed
}

func newClosure(meter *work.Meter, source *walker.Automaton, n int, mark marker) *closure {
	size := 0.0
	for cuts, cut := range analyse.CutSizes(meter, source.Grammar(), n) {
		size += cut.Symbols + math.Gamma(float64(cuts+2)) // the orders of cuts+1 factors
	}
	meter.Predict(size)
	c := &closure{source: source, factors: n, mark: mark, rooms: roomsOf(meter, source.Grammar(), n), budget: meter.Budget()}
	c.moves = sync.OnceValue(func() automaton.Automaton {
		k := newPorts(source, mark, c.rooms)
		return newPermuted(k.marked, planOnDemand(k))
	})
	return c
}

func (c *closure) Restriction() int             { return restriction(c.source.Restriction(), c.factors) }
func (c *closure) Alphabet() []string           { return c.moves().Alphabet() }
func (c *closure) Start() automaton.State       { return c.moves().Start() }
func (c *closure) Final(s automaton.State) bool { return c.moves().Final(s) }

func (c *closure) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	return c.moves().Moves(dst, from, on)
}

func (c *closure) DescribeState(s automaton.State) automaton.StateInfo {
	return c.moves().DescribeState(s)
}
func (c *closure) DescribeLabel(l automaton.Label) automaton.LabelInfo {
	return c.moves().DescribeLabel(l)
}

// ownPorts returns a marked automaton that shares nothing with the one whose moves c has.
func (c *closure) ownPorts() *ports {
	return newPorts(walker.New(c.source.Grammar(), c.source.Alphabet()), c.mark, c.rooms)
}

func (c *closure) Stage() string                   { return "permutation closure" }
func (c *closure) Operands() []automaton.Automaton { return nil }

func (c *closure) ReadGrammar(meter *work.Meter, _ []*mcfg.Grammar) readback.Reading {
	g := readByPromises(meter, c.source.Grammar(), c.rooms, c.factors, c.mark)
	return readback.Reading{Grammar: g, Method: readback.ByPromises}
}

// Prepared takes the plans from a table of all runs, which leaves out every guess that no
// accepting run makes. The table has a budget of its own, of the same size as the caller's.
func (c *closure) Prepared(meter *work.Meter) automaton.Automaton {
	const slack = 20 // the most by which the prediction is taken to be too high
	if c.tabulated != nil {
		return c.tabulated
	}
	meter.Under(c.budget.WithLimit(meter.Limit()), func() {
		steps, known := walker.TableSteps(meter.Plain(), c.source.Grammar(), c.factors)
		if known && !meter.Predict(steps/slack) {
			return
		}
		k := c.ownPorts().marked
		plans, err := tabulate(meter, k)
		if err != nil {
			meter.Fail(err)
			return
		}
		c.tabulated = newPermuted(k, plans)
	})
	if c.tabulated == nil {
		return c
	}
	return c.tabulated
}

// Narrow returns the automaton with only the plans that one run on a word needs, or nil if the
// word has no run.
func (c *closure) Narrow(meter *work.Meter, word []string) automaton.Automaton {
	k := c.ownPorts()
	plans := planForWord(meter, k, word)
	if plans == nil {
		return nil
	}
	return newPermuted(k.marked, plans)
}

// Permute returns an automaton for C^n of m, given the way to mark an automaton.
func Permute(meter *work.Meter, m automaton.Automaton, n int, marking func(automaton.Automaton, Markers) Marking) (automaton.Automaton, error) {
	markOf := func(m automaton.Automaton) *marked {
		markers := NewMarkers(m.Alphabet(), n)
		return mark(marking(m, markers), markers)
	}
	if source, isWalker := m.(*walker.Automaton); isWalker {
		return newClosure(meter, source, n, markOf), meter.Err()
	}
	k := markOf(m)
	plans, err := tabulate(meter, k)
	if err != nil {
		return nil, err
	}
	return newPermuted(k, plans), nil
}
