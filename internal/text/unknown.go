package text

import (
	"fmt"
	"slices"

	"mcfc/internal/diag"
)

// Vocabulary returns the set of some terminals, among which must be the one for unknown words.
func Vocabulary(terminals []string, unknown string) (map[string]bool, error) {
	known := make(map[string]bool, len(terminals))
	for _, terminal := range terminals {
		known[terminal] = true
	}
	if !known[Normal(unknown)] {
		return nil, fmt.Errorf("%q cannot stand for unknown words, as it is not a terminal of the grammar",
			diag.Clip(unknown))
	}
	return known, nil
}

// WithUnknown returns a word with unknown in place of each terminal that is not known. Without
// a vocabulary it returns the word itself.
func WithUnknown(word []string, known map[string]bool, unknown string) []string {
	if known == nil {
		return word
	}
	word = slices.Clone(word)
	for i, terminal := range word {
		if !known[Normal(terminal)] {
			word[i] = unknown
		}
	}
	return word
}
