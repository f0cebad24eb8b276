package regular

import (
	"maps"
	"slices"

	"mcfc/internal/work"
)

// Matches reports whether a word is in the language of e. It follows the
// definition, and shares no code with the automata that it is there to check.
func (e *Expression) Matches(m *work.Meter, word []string) bool {
	return e.ends(m, word, map[int]bool{0: true})[len(word)]
}

// ends returns the positions where a match of e can end that starts at one of from.
func (e *Expression) ends(m *work.Meter, word []string, from map[int]bool) map[int]bool {
	to := map[int]bool{}
	if !m.Spend(8 + len(from)) {
		return to
	}
	switch e.Kind {
	case Set:
		for at := range from {
			if at < len(word) && slices.Contains(e.Terminals, word[at]) != e.Negated {
				to[at+1] = true
			}
		}
	case Sequence:
		for _, part := range e.Parts {
			from = part.ends(m, word, from)
		}
		return from
	case Choice:
		for _, part := range e.Parts {
			maps.Copy(to, part.ends(m, word, from))
		}
	case Repeat:
		most := e.Min + len(word) // more repeats could only be empty
		if e.Max != Unbounded {
			most = min(most, e.Max)
		}
		for count := 0; len(from) > 0 && count <= most; count++ {
			if count >= e.Min {
				maps.Copy(to, from)
			}
			from = e.Parts[0].ends(m, word, from)
		}
	}
	return to
}
