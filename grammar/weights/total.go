// Package weights puts the weights of a grammar to work: totals and entropy, normalising,
// the weights of sentences and their prefixes, and training.
//
// A derivation weighs the product of its rules' weights, and a rule without one counts as 1.
package weights

import (
	"fmt"

	"mcfc/internal/diag"
)

// A DivergenceError says that a sum over derivations is infinite.
type DivergenceError struct {
	Nonterminal string // one on a cycle of rules that makes it so
}

func (e *DivergenceError) Error() string {
	return fmt.Sprintf("the total weight diverges, on a cycle of rules through %s", diag.Clip(e.Nonterminal))
}
