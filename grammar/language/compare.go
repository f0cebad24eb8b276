package language

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"mcfc/grammar"
	"mcfc/internal/work"
)

// A Comparison is the result of Compare.
type Comparison struct {
	// Equal says that the languages have the same words up to the length given.
	// It says nothing of longer words.
	Equal bool
	// Shared counts the words that both have, up to the first difference.
	Shared int
	// Word is a shortest word that only one has, unless they are Equal.
	Word []string
	// InFirst says whether that one is the first.
	InFirst bool
}

// Compare compares the words of at most maxLength terminals of two grammars.
func Compare(ctx context.Context, first, second *grammar.Grammar, maxLength int) (Comparison, error) {
	ctx, meter := work.Share(ctx, "comparing")
	meter.Enter("comparing", "compare shorter words")
	nextOfFirst, stopFirst := iter.Pull2(Words(ctx, first, maxLength))
	defer stopFirst()
	nextOfSecond, stopSecond := iter.Pull2(Words(ctx, second, maxLength))
	defer stopSecond()
	for shared := 0; ; shared++ {
		u, firstErr, hasU := nextOfFirst()
		v, secondErr, hasV := nextOfSecond()
		if err := cmp.Or(firstErr, secondErr); err != nil {
			return Comparison{}, err
		}
		switch order := cmp.Or(cmp.Compare(len(u), len(v)), slices.Compare(u, v)); {
		case !hasU && !hasV:
			return Comparison{Equal: true, Shared: shared}, nil
		case !hasV || hasU && order < 0:
			return Comparison{Shared: shared, Word: u, InFirst: true}, nil
		case !hasU || order > 0:
			return Comparison{Shared: shared, Word: v}, nil
		}
	}
}
