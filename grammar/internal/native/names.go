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
	switch {
	case child >= len(variableLetters):
		b = strconv.AppendInt(append(b, 'x'), int64(child+1), 10)
		return strconv.AppendInt(append(b, '_'), int64(component+1), 10)
	case fanOut == 1:
		return append(b, variableLetters[child])
	case component < 9:
		return append(b, variableLetters[child], byte('1'+component))
	}
	return strconv.AppendInt(append(b, variableLetters[child]), int64(component+1), 10)
}

const variableLetters = "xyzuvw"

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
