package format

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"mcfc/internal/text"
)

// A codeReader is what the readers of yacc and antlr share. Their files have the comments and
// strings of C, and pieces of code in some programming language.
type codeReader struct {
	notation
}

// more skips spaces and comments, and reports whether any text is left.
func (r *codeReader) more() bool {
	for r.More() {
		switch {
		case r.at("//"):
			r.skipLine()
		case !r.skipComment("/*", "*/", false):
			return r.More()
		}
	}
	return false
}

// at reports whether a text comes next, without skipping anything.
func (r *codeReader) at(prefix string) bool { return strings.HasPrefix(r.Rest(), prefix) }

func (r *codeReader) sees(prefix string) bool { return r.more() && r.at(prefix) }
func (r *codeReader) take(prefix string) bool { return r.more() && r.Take(prefix) }

func (r *codeReader) need(prefix string) {
	if !r.take(prefix) {
		r.expected(strconv.Quote(prefix))
	}
}

func (r *codeReader) expected(what string) {
	if r.more() {
		r.fail(r.Expected(what))
	} else {
		r.failf(r.At, "expected %s, but the file ends", what)
	}
}

// skipCode skips from an opener to its closer, if that opener comes next. It passes over the
// strings and comments of the code, in which a bracket does not count.
func (r *codeReader) skipCode(opener, closer string) bool {
	if !r.take(opener) {
		return false
	}
	start := r.At - len(opener)
	for depth := 1; depth > 0; {
		switch {
		case !r.more():
			r.failf(start, "this %q is never closed", opener)
			return true
		case r.Take(closer):
			depth--
		case r.Take(opener):
			depth++
		default:
			r.skipPieceOfCode()
		}
	}
	return true
}

// skipPieceOfCode skips a string, an escape or one byte. A quote that is never closed is an
// ordinary character, as in a lifetime of Rust.
func (r *codeReader) skipPieceOfCode() {
	rest := r.Rest()
	length := 1
	switch {
	case rest[0] == '\\':
		length = min(2, len(rest))
	case strings.HasPrefix(rest, `"""`):
		length = longStringLength(rest, `"""`)
	case rest[0] == '`':
		length = longStringLength(rest, "`")
	case rest[0] == '"' || rest[0] == '\'':
		length = max(1, stringLength(rest))
	}
	r.At += length
}

// longStringLength measures a string that has no escapes and may span lines.
func longStringLength(source, quote string) int {
	content, _, closed := strings.Cut(source[len(quote):], quote)
	if !closed {
		return len(quote)
	}
	return len(content) + 2*len(quote)
}

// stringLength measures the string that source starts with. It is 0 if the line ends first.
func stringLength(source string) int {
	for i := 1; i < len(source) && source[i] != '\n'; i++ {
		switch source[i] {
		case '\\':
			i++
		case source[0]:
			return i + 1
		}
	}
	return 0
}

// literal reads a string of the grammar itself, and returns what it stands for.
func (r *codeReader) literal() string {
	length := stringLength(r.Rest())
	if length == 0 {
		r.failf(r.At, "this quote is never closed")
		return ""
	}
	content := r.Rest()[1 : length-1]
	r.At += length
	return unescape(content)
}

// unescape knows the escapes of C and of ANTLR. After a backslash, any other character is itself.
func unescape(content string) string {
	var characters []rune
	for content != "" {
		c, size := utf8.DecodeRuneInString(content)
		if c == '\\' && len(content) > 1 {
			c, size = escape(content)
		}
		content = content[size:]
		last := len(characters) - 1
		if last >= 0 && utf16.DecodeRune(characters[last], c) != utf8.RuneError {
			characters[last] = utf16.DecodeRune(characters[last], c)
		} else {
			characters = append(characters, c)
		}
	}
	return text.Normal(string(characters))
}

var numericEscape = pattern(`^\\(?:([0-7]{1,3})|x([[:xdigit:]]{1,6})|u([[:xdigit:]]{4})|U([[:xdigit:]]{8})|u\{([[:xdigit:]]{1,6})\})`)

// escape returns the character for the escape that source starts with, and the escape's length.
func escape(source string) (c rune, size int) {
	const letters, controls = "abfnrtv", "\a\b\f\n\r\t\v"
	if i := strings.IndexByte(letters, source[1]); i >= 0 {
		return rune(controls[i]), 2
	}
	match := numericEscape().FindStringSubmatch(source)
	if match == nil {
		c, size = utf8.DecodeRuneInString(source[1:])
		return c, 1 + size
	}
	base := 16
	if match[1] != "" {
		base = 8
	}
	code, _ := strconv.ParseInt(strings.Join(match[1:], ""), base, 32) // too great a code is no character
	return rune(code), len(match[0])
}
