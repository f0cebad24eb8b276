// Package diag holds errors and warnings about a user's text, and prints them.
package diag

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"

	"mcfc/grammar/diagnostic"
)

// A Position is a place in a text. Lines and columns count from 1, columns in
// characters; 0 means that the place is not known so exactly.
type Position struct {
	File         string
	Line, Column int
}

func (p Position) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// A Diagnostic is one error or warning.
type Diagnostic struct {
	Position Position
	End      Position // just after what it is about, on the same line
	// Range is the same in bytes of the input as it was given, once that is unpacked and in
	// UTF-8. It is the zero Range where Position has no column.
	Range   diagnostic.Range
	Warning bool
	Code    diagnostic.Code
	Message string
	Hint    string            // how to mend it; may be empty
	Remedy  diagnostic.Remedy // may be empty
	Source  string            // the line that Position is in; may be empty
}

// WithHint returns d with a hint. An error of encoding keeps its own hint and code.
func (d Diagnostic) WithHint(hint string) Diagnostic {
	if d.Code != diagnostic.Encoding {
		d.Hint = hint
	}
	return d
}

// WithCode returns d with a code.
func (d Diagnostic) WithCode(code diagnostic.Code) Diagnostic {
	if d.Code != diagnostic.Encoding {
		d.Code = code
	}
	return d
}

// Err returns an error that holds d alone.
func (d Diagnostic) Err() error { return &Error{Diagnostics: []Diagnostic{d}} }

// longestText is how much of a message or a hint is printed.
const longestText = 500

// String gives the place, the message, the line with a caret, and the hint.
func (d Diagnostic) String() string {
	var b strings.Builder
	if place := d.Position.String(); place != "" {
		b.WriteString(place + ": ")
	}
	if d.Warning {
		b.WriteString("warning: ")
	}
	b.WriteString(strings.Map(visible, clip(d.Message, longestText/2)))
	if d.Source != "" && d.Position.Column > 0 {
		before, after := excerpt(d.Source, d.Position.Column)
		fmt.Fprintf(&b, "\n    %s%s\n    %s^", before, after, blanks(before))
	}
	if d.Hint != "" {
		b.WriteString("\n    hint: " + strings.Map(visible, clip(d.Hint, longestText/2)))
	}
	return b.String()
}

// excerpt splits a line at a column, and clips both halves to fit a screen.
func excerpt(line string, column int) (before, after string) {
	const reach = 80
	chars := []rune(strings.Map(visible, line))
	at := min(column-1, len(chars))
	from := max(0, at-reach)
	to := min(len(chars), at+reach)
	before = string(chars[from:at])
	after = string(chars[at:to])
	if from > 0 {
		before = "..." + before
	}
	if to < len(chars) {
		after += "..."
	}
	return before, after
}

// visible keeps control characters from reaching a terminal.
func visible(r rune) rune {
	if r != '\t' && unicode.IsControl(r) {
		return unicode.ReplacementChar
	}
	return r
}

// blanks returns white space as wide as s, whatever the tab stops.
func blanks(s string) string {
	parts := strings.Split(s, "\t")
	for i, part := range parts {
		parts[i] = strings.Repeat(" ", uniseg.StringWidth(part))
	}
	return strings.Join(parts, "\t")
}

// An Error holds what is wrong with a text, in the order of its lines.
type Error struct {
	Diagnostics []Diagnostic
	Truncated   bool   // there were more than 20
	Guessed     string // the format that the text was taken for, if none was given
}

func (e *Error) Error() string {
	lines := make([]string, len(e.Diagnostics))
	for i, d := range e.Diagnostics {
		lines[i] = d.String()
	}
	if e.Truncated {
		lines = append(lines, "too many errors")
	}
	if e.Guessed != "" {
		lines = append(lines, "the format was guessed to be "+e.Guessed)
	}
	return strings.Join(lines, "\n")
}
