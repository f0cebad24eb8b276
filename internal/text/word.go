package text

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"

	"mcfc/internal/diag"
)

// OneCharacterEach reports whether there are terminals and each is a single
// character, so that words can be written without spaces.
func OneCharacterEach(terminals []string) bool {
	for _, t := range terminals {
		if uniseg.GraphemeClusterCount(t) != 1 {
			return false
		}
	}
	return len(terminals) > 0
}

// Characters splits s into what a reader would call its characters.
func Characters(s string) []string {
	var all []string
	for state := -1; s != ""; {
		var first string
		first, s, _, state = uniseg.FirstGraphemeClusterInString(s, state)
		all = append(all, first)
	}
	return all
}

// A WordReader reads the words over some terminals, as a person types them.
type WordReader struct {
	split      bool
	hasEpsilon bool
}

// NewWordReader returns the reader for some terminals.
func NewWordReader(terminals []string) WordReader {
	return WordReader{OneCharacterEach(terminals), slices.Contains(terminals, "ε")}
}

// Read reads all that is left. A lone ε is the empty word, unless it is a terminal.
func (r WordReader) Read(c *Cursor) ([]string, error) {
	if !r.hasEpsilon && strings.TrimSpace(c.Rest()) == "ε" {
		return []string{}, nil
	}
	return c.Word(r.split)
}

// Word reads terminals with spaces between. If split is set, an unquoted run of
// characters is a terminal for each.
func Word(f *diag.File, split bool) ([]string, error) { return Whole(f).Word(split) }

// Word reads all that is left as a word.
func (c *Cursor) Word(split bool) ([]string, error) {
	word := []string{}
	for c.More() {
		switch {
		case c.AtQuote():
			terminal, err := c.Quoted()
			if err != nil {
				return nil, err
			}
			if terminal != "" {
				word = append(word, terminal)
			}
		case split:
			word = append(word, Characters(c.Until(Quotes))...)
		default:
			word = append(word, c.Until(Quotes))
		}
	}
	return word, nil
}

// FormatTerminal quotes a terminal if Word would not read it back bare.
func FormatTerminal(terminal string) string {
	special := func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) || strings.ContainsRune(Quotes, r) }
	if strings.ContainsFunc(terminal, special) {
		return strconv.Quote(terminal)
	}
	return terminal
}

// FormatWord is the inverse of Word.
func FormatWord(word []string) string {
	if len(word) == 0 {
		return `""`
	}
	parts := make([]string, len(word))
	for i, terminal := range word {
		parts[i] = FormatTerminal(terminal)
	}
	return strings.Join(parts, " ")
}
