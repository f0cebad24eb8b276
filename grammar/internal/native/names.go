package native

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"mcfc/internal/text"
)

// AppendVariable appends a variable's default name: x, or x1 and x2, for the
// first child, y for the second, and after the letters run out x7_1 and so on.
func AppendVariable(b []byte, child, component, fanOut int) []byte {
	const letters = "xyzuvw"
	if child >= len(letters) {
		b = append(strconv.AppendInt(append(b, letters[0]), int64(child+1), 10), '_')
	} else if b = append(b, letters[child]); fanOut == 1 {
		return b
	}
	return strconv.AppendInt(b, int64(component+1), 10)
}

// AppendName appends a name, in backquotes if it needs them.
func AppendName(b []byte, name string) []byte {
	first, _ := utf8.DecodeRuneInString(name)
	plain := (unicode.IsLetter(first) || first == '_') && !isEpsilon(name) && name != startKeyword &&
		!strings.ContainsFunc(name, func(r rune) bool { return !inName(r) })
	if plain {
		return append(b, name...)
	}
	return append(b, text.Backquote(name)...)
}
