// Package language lists, samples, compares and describes the languages of
// grammars. A word is a slice of terminals.
package language

import (
	"context"
	"iter"

	"mcfc/grammar"
	"mcfc/grammar/internal/angelov"
	"mcfc/internal/mcfg"
)

// give hands out a word, and renews the budget for the next.
func (w *walker) give(word []string, yield func([]string, error) bool) bool {
	w.meter.Renew()
	return w.meter.Spend(1+len(word)) && yield(word, nil)
}

// Words yields each word of at most maxLength terminals once: shortest first, and
// then in dictionary order. Words are found as they are asked for, each within a
// work budget of its own. An error ends the sequence.
func Words(ctx context.Context, g *grammar.Grammar, maxLength int) iter.Seq2[[]string, error] {
	return WordsBetween(ctx, g, 0, maxLength)
}

// WordsBetween is Words without those of under minLength terminals.
func WordsBetween(ctx context.Context, g *grammar.Grammar, minLength, maxLength int) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		w, err := newWalker(ctx, g)
		if err != nil {
			yield(nil, err)
			return
		}
		if maxLength < 0 {
			return
		}
		wantsEmptyWord := minLength <= 0 && w.outlook.Accepts()
		if wantsEmptyWord && !yield([]string{}, nil) {
			return
		}
		for length := int64(max(minLength, 1)); length <= min(int64(maxLength), mcfg.Endless-1); {
			length = w.wordsOfLength(length, yield)
		}
		if err := w.meter.Err(); err != nil {
			yield(nil, err)
		}
	}
}

// wordsOfLength yields the words of a length, and returns the next length that
// has any, or mcfg.Endless to stop.
func (w *walker) wordsOfLength(length int64, yield func([]string, error) bool) (longer int64) {
	longer = mcfg.Endless
	for stack := [][]angelov.Continuation{w.next()}; len(stack) > 0 && w.meter.Spend(1); {
		top := &stack[len(stack)-1]
		if len(*top) == 0 {
			stack = stack[:len(stack)-1]
			if len(stack) > 0 {
				w.back()
			}
			continue
		}
		next := (*top)[0]
		*top = (*top)[1:]
		switch {
		case next.Length > length:
			longer = min(longer, next.Length)
		case int64(len(stack)) < length:
			w.forward(next.Terminal)
			stack = append(stack, w.next())
		case w.give(w.spell(next.Terminal), yield):
			longer = length + 1 // the word may go on; the next pass finds out
		default:
			return mcfg.Endless
		}
	}
	if w.meter.Err() != nil {
		return mcfg.Endless
	}
	return longer
}
