// Package reading has what the readers of all formats share.
package reading

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"mcfc/grammar/diagnostic"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/diag"
	"mcfc/internal/text"
)

// EachLine calls read on each line that is not blank, and records its errors.
func EachLine(d *draft.Draft, read func(*text.Cursor) error) {
	for c := range text.EachLine(d.File) {
		if d.Stopped() {
			return
		}
		if !c.More() {
			continue
		}
		if err := read(c); err != nil {
			d.Errors.AddErr(err)
		}
	}
}

// A Mention is a name and its offset in a file.
type Mention struct {
	Name string
	At   int
}

// SomeNames lists the first few of some names, for a message.
func SomeNames(mentions []Mention) string {
	const few = 10
	var first []string
	for _, m := range mentions[:min(len(mentions), few)] {
		first = append(first, m.Name)
	}
	return diag.SomeOf(first, len(mentions))
}

// IsDigit reports whether r is an ASCII digit.
func IsDigit(r rune) bool { return '0' <= r && r <= '9' }

// IsLetter reports whether r is an ASCII letter.
func IsLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

// Index reads a child's or a component's number.
func Index(c *text.Cursor) (int, error) {
	const longest = 9
	c.More()
	at := c.At
	digits := c.While(IsDigit)
	if digits == "" || len(digits) > longest {
		c.At = at
		return 0, c.Expected("a small whole number")
	}
	return strconv.Atoi(digits)
}

// List reads items with separator between them, up to and with closer.
func List(c *text.Cursor, separator, closer string, item func() error) error {
	for first := true; !c.Take(closer); first = false {
		if !first && !c.Take(separator) {
			return c.Expected(fmt.Sprintf("%q or %q", separator, closer))
		}
		c.More()
		if err := item(); err != nil {
			return err
		}
	}
	return nil
}

// LooseList is list for tools that make the commas optional.
func LooseList(c *text.Cursor, closer string, item func() error) error {
	for !c.Take(closer) {
		before := c.At
		if err := item(); err != nil {
			return err
		}
		if !c.Take(",") && c.At == before {
			return c.Expected(fmt.Sprintf("%q or %q", ",", closer))
		}
	}
	return nil
}

// A Symbol is a terminal, a variable by its indexes, or the end of a component.
type Symbol struct {
	Terminal         *string
	Ends             bool
	Child, Component int
	At               int
}

// AddRule adds a rule from a format that does not state the children's fan-outs.
func AddRule(d *draft.Draft, head Mention, body []Mention, yield []Symbol, weight Mention) {
	d.Begin(head.Name, head.At)
	if d.HoldsChildren(len(body), head.At) != nil {
		return
	}
	for _, child := range body {
		d.Child(child.Name, draft.Unknown, child.At)
	}
	for _, s := range yield {
		switch {
		case s.Ends:
			d.EndComponent()
		case s.Terminal != nil:
			d.Terminal(*s.Terminal, s.At)
		default:
			d.Variable("", s.Child, s.Component, s.At)
		}
	}
	d.End(weight.Name, weight.At)
}

// InWord reports whether r may stand in a name with dashes.
func InWord(r rune) bool {
	return unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) || r == '_' || r == '-'
}

// Pattern compiles a regular expression when it is first needed, which keeps a small job short.
func Pattern(source string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}

// AfterCComments skips spaces, and comments in the style of C.
func AfterCComments(source string) string {
	for {
		source = strings.TrimLeft(source, " \t\n\f\v")
		switch {
		case strings.HasPrefix(source, "//"):
			_, source, _ = strings.Cut(source, "\n")
		case strings.HasPrefix(source, "/*"):
			_, source, _ = strings.Cut(source[len("/*"):], "*/")
		default:
			return source
		}
	}
}

// NoStart returns the error for a file that was read to its end and names no start symbol.
func NoStart(f *diag.File, hint string) error {
	return diag.Diagnostic{
		Position: diag.Position{File: f.Name},
		Code:     diagnostic.BadStart,
		Message:  "no start symbol",
		Hint:     hint,
	}.Err()
}

// LineLength is how many bytes of a line are looked at to tell what it is.
const LineLength = 1000
