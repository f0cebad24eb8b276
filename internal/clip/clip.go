// Package clip shortens a user's text for a message.
package clip

import (
	"strings"
	"unicode/utf8"
)

// Middle cuts the middle out of s, if that leaves so many bytes at each end.
func Middle(s string, kept int) string {
	if len(s) <= 2*kept || utf8.RuneCountInString(s) <= 2*kept {
		return s
	}
	return strings.ToValidUTF8(s[:kept]+"…"+s[len(s)-kept:], "")
}
