package diag

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the candidate that name is most likely a slip for, or "".
func Nearest(name string, candidates []string) string {
	const longest = 64
	length := utf8.RuneCountInString(name)
	if length > longest {
		return ""
	}
	best, bestDistance := "", min(length/2, 2)+1
	for _, c := range candidates {
		if c == name || utf8.RuneCountInString(c) > length+2 {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(c)); d < bestDistance {
			best, bestDistance = c, d
		}
	}
	return best
}

// DidYouMean returns a hint that offers the Nearest candidate, or "".
func DidYouMean(name string, candidates []string) string {
	if near := Nearest(name, candidates); near != "" {
		return fmt.Sprintf("did you mean %s?", near)
	}
	return ""
}

// Some lists the first few of items, and counts the rest.
func Some(items []string, few int) string {
	if len(items) <= few {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:few], ", "), len(items)-few)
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
