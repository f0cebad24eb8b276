package format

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

// eachLine calls read on each line that is not blank, and records its errors.
func eachLine(d *draft.Draft, read func(*text.Cursor) error) {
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

// A mention is a name and its offset in a file.
type mention struct {
	name string
	at   int
}

// someNames lists the first few of some names, for a message.
func someNames(mentions []mention) string {
	const few = 10
	var first []string
	for _, m := range mentions[:min(len(mentions), few)] {
		first = append(first, m.name)
	}
	return diag.SomeOf(first, len(mentions))
}

func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

// index reads a child's or a component's number.
func index(c *text.Cursor) (int, error) {
	const longest = 9
	c.More()
	at := c.At
	digits := c.While(isDigit)
	if digits == "" || len(digits) > longest {
		c.At = at
		return 0, c.Expected("a small whole number")
	}
	return strconv.Atoi(digits)
}

// list reads items with separator between them, up to and with closer.
func list(c *text.Cursor, separator, closer string, item func() error) error {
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

// looseList is list for tools that make the commas optional.
func looseList(c *text.Cursor, closer string, item func() error) error {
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

// A symbol is a terminal, a variable by its indexes, or the end of a component.
type symbol struct {
	terminal         *string
	ends             bool
	child, component int
	at               int
}

// addRule adds a rule from a format that does not state the children's fan-outs.
func addRule(d *draft.Draft, head mention, body []mention, yield []symbol, weight mention) {
	d.Begin(head.name, head.at)
	if d.HoldsChildren(len(body), head.at) != nil {
		return
	}
	for _, child := range body {
		d.Child(child.name, draft.Unknown, child.at)
	}
	for _, s := range yield {
		switch {
		case s.ends:
			d.EndComponent()
		case s.terminal != nil:
			d.Terminal(*s.terminal, s.at)
		default:
			d.Variable("", s.child, s.component, s.at)
		}
	}
	d.End(weight.name, weight.at)
}

func inWord(r rune) bool {
	return unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) || r == '_' || r == '-'
}

// pattern compiles a regular expression when it is first needed, which keeps a small job short.
func pattern(source string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}

func afterCComments(source string) string {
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

// noStart returns the error for a file that was read to its end and names no start symbol.
func noStart(f *diag.File, hint string) error {
	return diag.Diagnostic{
		Position: diag.Position{File: f.Name},
		Code:     diagnostic.BadStart,
		Message:  "no start symbol",
		Hint:     hint,
	}.Err()
}

// lineLength is how many bytes of a line are looked at to tell what it is.
const lineLength = 1000
