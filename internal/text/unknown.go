package text

import (
	"fmt"
	"slices"

	"mcfc/internal/diag"
)

// A Vocabulary is the terminals of a grammar, of which one stands for all other words.
type Vocabulary struct {
	known   map[string]bool
	unknown string
}

// NewVocabulary returns the vocabulary of some terminals, among which must be the one for unknown words.
func NewVocabulary(terminals []string, unknown string) (*Vocabulary, error) {
	known := make(map[string]bool, len(terminals))
	for _, terminal := range terminals {
		known[terminal] = true
	}
	if !known[Normal(unknown)] {
		return nil, fmt.Errorf("%q cannot stand for unknown words, as it is not a terminal of the grammar",
			diag.Clip(unknown))
	}
	return &Vocabulary{known: known, unknown: unknown}, nil
}

// Spell returns a word with the terminal for unknown words in place of each terminal that
// is not known. A nil Vocabulary returns the word itself.
func (v *Vocabulary) Spell(word []string) []string {
	if v == nil {
		return word
	}
	word = slices.Clone(word)
	for i, terminal := range word {
		if !v.known[Normal(terminal)] {
			word[i] = v.unknown
		}
	}
	return word
}
