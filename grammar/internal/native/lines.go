package native

import (
	"iter"
	"slices"

	"mcfc/grammar/diagnostic"
	"mcfc/internal/text"
	"mcfc/internal/text/syntax"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// continuesOn reports whether the statement in l goes on in next. As an arrow
// may also end a rule, a line that can only be a rule of its own does not go on.
func (l *line) continuesOn(next *line) bool {
	first := next.tokens[0].Type
	switch {
	case l.err != nil || first == syntax.Keyword:
		return false
	case l.depth > 0:
		i := slices.IndexFunc(next.tokens, func(t syntax.Token) bool {
			return t.Type == syntax.Open || t.Type == syntax.Close || t.Type == syntax.Arrow
		})
		return i < 0 || next.tokens[i].Type == syntax.Close
	case first == syntax.Bar || first == syntax.Arrow:
		return true
	case next.has(syntax.Arrow):
		return false
	case l.last() == syntax.Comma:
		return true
	case l.last() != syntax.Arrow && l.last() != syntax.Bar:
		return false
	case !l.opens:
		return !next.has(syntax.Open)
	}
	return !next.has(syntax.Open) || !next.has(syntax.Terminal) && !next.has(syntax.Empty)
}

// statementLines yields each statement of a text with its lines joined, and last a
// line without tokens that holds the closing comments. A line is good only until
// the next. The comments are noted in the outline, unless that is nil.
func statementLines(source text.Cursor, m *work.Meter, mayBeBare bool, o *Outline) iter.Seq[*line] {
	return func(yield func(*line) bool) {
		var (
			current, next line
			comments      []string
		)
		current.inBareFile = mayBeBare
		next.inBareFile = mayBeBare
		for c := range source.Lines {
			next.lex(c, m)
			if !fits(m, len(current.tokens)) || !m.Spend(charge.NativeLine) {
				return
			}
			if next.beside != "" {
				o.note(diagnostic.Comment, next.comment)
			}
			if len(next.tokens) == 0 {
				if next.beside != "" || len(comments) == 0 || comments[len(comments)-1] != "" {
					comments = append(comments, next.beside)
				}
				continue
			}
			next.above = comments
			comments = nil
			switch {
			case len(current.tokens) == 0:
			case current.continuesOn(&next):
				current.join(&next)
				continue
			case !yield(&current):
				return
			}
			current, next = next, current
		}
		if len(current.tokens) == 0 || yield(&current) {
			yield(&line{above: comments})
		}
	}
}

// join appends next to l. Comments inside the statement move above it.
func (l *line) join(next *line) {
	for _, comment := range append([]string{l.beside}, next.above...) {
		if comment != "" {
			l.above = append(l.above, comment)
		}
	}
	l.tokens = append(l.tokens, next.tokens...)
	l.depth += next.depth
	l.end = next.end
	l.beside = next.beside
	l.opens = l.opens || next.opens
	l.err = next.err
}
