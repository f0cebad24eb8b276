package text

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"mcfc/internal/diag"

	"golang.org/x/text/unicode/norm"
)

// A shift says that an offset in a cleaned text is one in its original. Both go on in step
// until the next shift.
type shift struct {
	cleaned, original int
}

// originalOffsets returns the map back from a text that plainLines, and perhaps Normal, has had.
// It does its work when it is first called.
func originalOffsets(original string, normalised bool) func(int) int {
	shifts := sync.OnceValue(func() []shift { return findShifts(original, normalised) })
	return func(offset int) int {
		all := shifts()
		next, _ := slices.BinarySearchFunc(all, offset+1, func(s shift, offset int) int { return s.cleaned - offset })
		end := len(original)
		if next < len(all) {
			end = all[next].original
		}
		return min(all[next-1].original+offset-all[next-1].cleaned, end)
	}
}

func findShifts(original string, normalised bool) []shift {
	at := shift{0, len(original) - len(strings.TrimLeft(original, byteOrderMark))}
	shifts := []shift{at}
	for at.original < len(original) {
		rest := original[at.original:]
		read, written := 1, 1
		switch {
		case strings.HasPrefix(rest, "\r\n"):
			read = 2
		case normalised && isLegacyByte(rest):
			written = utf8.RuneLen(diag.StandIn(rest[0]))
		case normalised:
			read = max(norm.NFC.NextBoundaryInString(rest, true), 1)
			written = len(Normal(rest[:read]))
		}
		at = (shift{at.cleaned + written, at.original + read})
		if read != written {
			shifts = append(shifts, at)
		}
	}
	return shifts
}
