package format

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/diag"
	"mcfc/internal/text"
)

// A codeReader is what the readers of yacc and antlr share. Their files have the comments and
// strings of C, and pieces of code in some programming language.
type codeReader struct {
	notation
	dialect dialect
}

// A dialect says how a tool's lexer finds the end of a piece of code.
type dialect int

const (
	// antlrCode has strings that may span lines, and escapes outside strings too.
	antlrCode dialect = iota
	// yaccCode has the strings of C, and the digraphs <% and %> for braces.
	yaccCode
	// looseCode also has the long strings of Go and Python, and quotes that are never closed. No
	// tool has it, so it is tried only if the tool's own dialect gives an error.
	looseCode
)

// readCode calls read on the draft's current file in a dialect, and again in the loose one if
// that finds an error of syntax. The first error is the one that is reported.
func readCode[T any](d *draft.Draft, own dialect, read func(codeReader) T) T {
	result := read(codeReader{newNotation(d), own})
	strict := d.Errors
	if strict.Err() == nil || d.Meter.Err() != nil {
		return result
	}
	d.Errors = diag.List{}
	loose := read(codeReader{newNotation(d), looseCode})
	if d.Err() != nil {
		d.Errors = strict
	}
	return loose
}

// moreCode skips spaces and comments, and reports whether any text is left.
func (r *codeReader) moreCode() bool {
	for r.More() {
		switch {
		case r.startsWith("//") || r.atLineDirective():
			r.skipLine()
		case !r.skipComment("/*", "*/", false):
			return r.More()
		}
	}
	return false
}

var lineDirective = pattern(`^#[ \t]*(line[ \t]+)?\d+[ \t]*("[^"\n]*"[ \t\d]*)?(\n|$)`)

// atLineDirective reports whether a line such as #line 1 "x.y" comes next.
func (r *codeReader) atLineDirective() bool {
	opensLine := r.At == 0 || r.File.Text[r.At-1] == '\n'
	return opensLine && r.startsWith("#") && lineDirective().MatchString(r.Rest()[:min(len(r.Rest()), lineLength)])
}

// startsWith reports whether a text comes next, without skipping anything.
func (r *codeReader) startsWith(prefix string) bool { return strings.HasPrefix(r.Rest(), prefix) }

func (r *codeReader) sees(prefix string) bool   { return r.moreCode() && r.startsWith(prefix) }
func (r *codeReader) accept(prefix string) bool { return r.moreCode() && r.Take(prefix) }

func (r *codeReader) need(prefix string) {
	if !r.accept(prefix) {
		r.failExpecting(strconv.Quote(prefix))
	}
}

func (r *codeReader) failExpecting(what string) {
	if r.moreCode() {
		r.fail(r.Expected(what))
	} else {
		r.failf(r.At, "expected %s, but the file ends", what)
	}
}

// skipCode skips from an opener to its closer, if that opener comes next. It passes over the
// strings and comments of the code, in which a bracket does not count.
func (r *codeReader) skipCode(opener, closer string) bool {
	if !r.accept(opener) {
		return false
	}
	start := r.At - len(opener)
	isArgument := opener == "[" // it has no comments
	hasDigraphs := opener == "{" && r.dialect == yaccCode
	for depth := 1; depth > 0; {
		switch {
		case isArgument && !r.More() || !isArgument && !r.moreCode():
			r.failf(start, "this %q is never closed", opener)
			return true
		case r.Take(closer), hasDigraphs && depth > 1 && r.Take("%>"):
			depth--
		case opener != "%{" && r.Take(opener), hasDigraphs && r.Take("<%"):
			depth++
		default:
			r.At += r.dialect.pieceLength(r.Rest())
		}
	}
	return true
}

// pieceLength measures the string, the escape or the one byte that some code starts with.
func (d dialect) pieceLength(code string) int {
	isQuote := code[0] == '"' || code[0] == '\''
	switch {
	case code[0] == '\\' && d != yaccCode, strings.HasPrefix(code, "<<"):
		return min(2, len(code))
	case isQuote && d == antlrCode:
		return cmp.Or(quotedLength(code, true), len(code))
	case strings.HasPrefix(code, `"""`) && d == looseCode:
		return longStringLength(code, `"""`)
	case code[0] == '`' && d == looseCode:
		return longStringLength(code, "`")
	case isQuote:
		return max(1, stringLength(code))
	}
	return 1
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
func stringLength(source string) int { return quotedLength(source, false) }

func quotedLength(source string, spansLines bool) int {
	for i := 1; i < len(source) && (spansLines || source[i] != '\n'); i++ {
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
