package diag

import (
	"fmt"
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// A Speller finds the candidate that a name is most likely a slip for.
type Speller struct {
	candidates []string
	outlines   []outline
}

// An outline is enough of a name to tell that another is far from it.
type outline struct {
	characters uint64 // a bit for each, which several may share
	length     int
}

func outlineOf(name string) (o outline) {
	for _, r := range name {
		o = outline{o.characters | 1<<(unicode.ToLower(r)%64), o.length + 1}
	}
	return o
}

// leastDistance is a lower bound on the edits between two names.
func (o outline) leastDistance(p outline) int {
	return max(o.length-p.length, p.length-o.length, bits.OnesCount64(o.characters&^p.characters),
		bits.OnesCount64(p.characters&^o.characters))
}

// NewSpeller prepares some candidates.
func NewSpeller(candidates []string) *Speller {
	s := &Speller{candidates, make([]outline, len(candidates))}
	for i, c := range candidates {
		s.outlines[i] = outlineOf(c)
	}
	return s
}

// Nearest returns the first of the nearest candidates, or "" if none is near.
func (s *Speller) Nearest(name string) string {
	const longest, mostEdits = 64, 2
	own := outlineOf(name)
	if own.length > longest {
		return ""
	}
	lower := strings.ToLower(name)
	best := ""
	bestDistance := min(own.length/2, mostEdits) + 1
	for i, other := range s.outlines {
		if own.leastDistance(other) >= bestDistance || s.candidates[i] == name {
			continue
		}
		if d := levenshtein.ComputeDistance(lower, strings.ToLower(s.candidates[i])); d < bestDistance {
			best, bestDistance = s.candidates[i], d
		}
	}
	return best
}

// DidYouMean returns a hint that offers the nearest candidate, or "".
func DidYouMean(name string, candidates []string) string {
	if near := NewSpeller(candidates).Nearest(name); near != "" {
		return fmt.Sprintf("did you mean %s?", near)
	}
	return ""
}

// Some lists the first few of items, and counts the rest.
func Some(items []string, few int) string { return SomeOf(items[:min(len(items), few)], len(items)) }

// SomeOf lists the first items of so many, and counts the rest.
func SomeOf(first []string, all int) string {
	if len(first) == all {
		return strings.Join(first, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(first, ", "), all-len(first))
}

// Count returns "1 rule" or "3 rules".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Clip cuts the middle out of a user's text that is too long for a message.
func Clip(s string) string { return clip(s, 40) }

func clip(s string, kept int) string {
	if len(s) <= 2*kept || utf8.RuneCountInString(s) <= 2*kept {
		return s
	}
	return strings.ToValidUTF8(s[:kept]+"…"+s[len(s)-kept:], "")
}
