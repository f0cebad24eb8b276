package grammar

import (
	"context"
	"errors"
	"sort"

	"mcfc/grammar/diagnostic"
	"mcfc/grammar/internal/draft"
	"mcfc/grammar/internal/native"
	"mcfc/internal/diag"
	"mcfc/internal/text"
)

// An Outline is what an editor needs to know of a file in the native syntax, whatever errors
// that has. Its ranges are in bytes of the input, as a Diagnostic's are.
type Outline struct {
	// Diagnostics has up to 20 errors or, if there are none, the warnings.
	Diagnostics []Diagnostic
	// Grammar has the rules of the statements that have no error. It is nil if those make no
	// grammar, or if there are over a hundred errors.
	Grammar *Grammar
	// Rules has the range of each rule of Grammar. In the shorthand that is one alternative.
	Rules []diagnostic.Range
	// Statements has the range of each start line, rule, or line of alternatives, right or wrong.
	Statements []diagnostic.Range
	// Names has each use of a nonterminal or a variable in them, in order.
	Names []Name
}

// A Name is one use of a nonterminal or a variable.
type Name struct {
	Text      string           // without backquotes
	Range     diagnostic.Range // with them
	Statement int              // an index in Outline.Statements; it is a variable's scope
	Variable  bool
	Defines   bool // it is the head of a rule, or a variable that a child binds
}

// QuoteName returns the name of a nonterminal or a variable as the native syntax spells it.
func QuoteName(name string) string { return string(native.AppendName(nil, name)) }

// ParseOutline is Parse for a file that may have errors. Its own error is a limit, or the context's.
func ParseOutline(ctx context.Context, name string, data []byte) (*Outline, error) {
	const mostReadings = 6
	o := &Outline{}
	f, err := text.Decode(name, data)
	for reading := 0; err == nil && reading < mostReadings; reading++ {
		found := native.Outline{WantsNames: reading == 0}
		g, readErr := native.ReadOutline(draft.New(ctx, f), &found)
		if reading == 0 {
			o.Statements, o.Names = inInput(f, found.Statements), make([]Name, len(found.Names))
			for i, n := range found.Names {
				n.Range = f.Range(n.Range.Start, n.Range.End)
				o.Names[i] = Name(n)
			}
		}
		bad, hasErrors := errors.AsType[*InputError](readErr)
		if !hasErrors {
			if o.Grammar, err = seal(g, readErr); err == nil && reading == 0 {
				o.Diagnostics = o.Grammar.Warnings()
			}
			o.Rules = inInput(f, found.Rules)
			break
		}
		if reading == 0 {
			o.Diagnostics = bad.Diagnostics
		}
		f = without(f, found.Statements, bad.Diagnostics)
	}
	if bad, ok := errors.AsType[*InputError](err); ok {
		return &Outline{Diagnostics: bad.Diagnostics}, nil
	}
	if err != nil {
		return nil, err
	}
	return o, nil
}

func inInput(f *diag.File, ranges []diagnostic.Range) []diagnostic.Range {
	all := make([]diagnostic.Range, len(ranges))
	for i, r := range ranges {
		all[i] = f.Range(r.Start, r.End)
	}
	return all
}

// without returns f with blanks in place of the statements that have errors.
func without(f *diag.File, statements []diagnostic.Range, faults []Diagnostic) *diag.File {
	rest, source := *f, []byte(f.Text)
	for _, d := range faults {
		after := sort.Search(len(statements), func(i int) bool { return f.Range(statements[i].Start, 0).Start > d.Range.Start })
		if after == 0 {
			continue
		}
		s := statements[after-1]
		for at := s.Start; at < len(source) && (at < s.End || source[at] != '\n'); at++ {
			if source[at] != '\n' {
				source[at] = ' '
			}
		}
	}
	rest.Text = string(source)
	return &rest
}
