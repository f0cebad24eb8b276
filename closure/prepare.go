package closure

import (
	"mcfc/automaton"
	"mcfc/internal/tsa/operand"
	"mcfc/internal/work"
)

// These methods make each stage an operand.Preparer, so that a permutation closure under it is
// prepared too.

func (u *union) Prepared(meter *work.Meter) automaton.Automaton {
	return Union(operand.Prepared(meter, u.given[0]), operand.Prepared(meter, u.given[1]))
}

func (im *image) Prepared(meter *work.Meter) automaton.Automaton {
	return Homomorphism(operand.Prepared(meter, im.Automaton), im.h)
}

func (p *preimage) Prepared(meter *work.Meter) automaton.Automaton {
	return inverse(operand.Prepared(meter, p.Automaton), p.alphabet, p.imageOf)
}

func (p *product) Prepared(meter *work.Meter) automaton.Automaton {
	return Intersect(operand.Prepared(meter, p.Automaton), p.dfa)
}
