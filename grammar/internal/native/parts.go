package native

import (
	"strings"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/text/syntax"
	"mcfc/internal/work"
)

// A core reads one part of a file at a time. Each part has a table of names, so few are best.
const (
	leastPartSize = 1 << 19 // bytes
	mostParts     = 32
)

// readInParts reads a large file on all cores. It returns nil, and leaves d as it was, if the
// file is small or anything is wrong with it. Reading from start to end then finds the same
// errors as it would in a small file. On two cores, this saves 30% of the time of fmt on C^3 of alice.mcfg.
func readInParts(d *draft.Draft) *reader {
	sources := split(*text.Whole(d.File))
	if len(sources) < 2 {
		return nil
	}
	meter := d.Meter.Aside("reading " + d.File.Name)
	readers := make([]*reader, len(sources))
	parts := d.NewParts(expectedRules(sources))
	work.Parallel(meter, len(sources), func(own *work.Meter) func(int) {
		parser := newLineParser(d.File)
		return func(i int) {
			r := newReader(parts.Drafts[i])
			r.Meter = own
			r.parser = parser
			r.begun = i > 0
			r.readAll(sources[i])
			readers[i] = r
		}
	})
	if meter.Err() != nil {
		return nil
	}
	whole, rules := readers[0], 0
	for i, r := range readers {
		if r.Err() != nil || i > 0 && r.start.Value != "" {
			return nil
		}
		if i > 0 {
			whole.takeLayout(r, rules)
		}
		rules += r.Rules()
	}
	if !d.Join(parts) {
		return nil
	}
	d.Meter.Spend(int(meter.Spent()))
	whole.Draft = d
	return whole
}

// expectedRules guesses that each line of a part has a rule, unless the lines are very short.
func expectedRules(sources []text.Cursor) []int {
	const shortRule = 16 // bytes
	rules := make([]int, len(sources))
	for i, source := range sources {
		part := source.Rest()
		rules[i] = 1 + min(strings.Count(part, "\n"), len(part)/shortRule)
	}
	return rules
}

// takeLayout adds that of a later part, which comes after so many rules.
func (r *reader) takeLayout(later *reader, rules int) {
	for id, notes := range later.layout.Rules {
		r.layout.Rules[id+mcfg.RuleID(rules)] = notes
	}
	r.layout.Closing = later.layout.Closing
}

// split cuts a text between statements, into parts of about the same size.
func split(rest text.Cursor) (parts []text.Cursor) {
	partSize := max(leastPartSize, (rest.End-rest.At)/mostParts)
	for from := rest.At + partSize; from < rest.End-partSize; from += partSize {
		window := text.Cursor{File: rest.File, At: from, End: from + partSize/8}
		if at, found := startOfRule(window); found {
			parts = append(parts, text.Cursor{File: rest.File, At: rest.At, End: at})
			rest.At = at
		}
	}
	return append(parts, rest)
}

// startOfRule finds a line that starts a statement whatever is before it, and has no comment above it.
func startOfRule(window text.Cursor) (at int, found bool) {
	meter := work.From(work.Unlimited(), "reading")
	var l line
	isWhole, followsTokens := false, false // the window's first line may be cut
	for c := range window.Lines {
		at = c.At
		l.lex(c, meter)
		if isWhole && followsTokens && l.err == nil && l.has(syntax.Arrow) && l.tokens[0].Type == syntax.Name {
			if second := l.tokens[1].Type; second == syntax.Open || second == syntax.Arrow {
				return at, true
			}
		}
		followsTokens = isWhole && len(l.tokens) > 0
		isWhole = true
	}
	return 0, false
}
