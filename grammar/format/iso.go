package format

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/exp/ebnf"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
)

// An isoReader reads the EBNF of ISO 14977:
//
//	signed number = [ "-" ], digit, { digit } | 2 * "0" ;  (* comment *)
type isoReader struct {
	notation
}

func readISO(d *draft.Draft) (*mcfg.Grammar, error) {
	r := isoReader{newNotation(d)}
	var productions []*ebnf.Production
	for r.more() && !d.Stopped() {
		p := &ebnf.Production{Name: r.name()}
		if p.Name.String == "" || !r.take("=") {
			r.fail(r.Expected(`a name and "="`))
		}
		p.Expr = r.alternatives()
		if !r.take(";") && !r.take(".") {
			r.fail(r.Expected(`",", "|" or ";"`))
		}
		productions = append(productions, p)
	}
	return r.finish(productions)
}

func (r *isoReader) more() bool {
	for r.More() && r.skipComment("(*", "*)", true) {
		continue
	}
	return r.More()
}

func (r *isoReader) take(prefix string) bool { return r.more() && r.Take(prefix) }

// name reads words with spaces between them.
func (r *isoReader) name() *ebnf.Name {
	name := &ebnf.Name{StringPos: r.here()}
	var words []string
	for r.More() && (unicode.IsLetter(r.Peek()) || r.Peek() == '_' || words != nil && isDigit(r.Peek())) {
		word := r.While(inWord)
		trimmed := strings.TrimRight(word, "-")
		r.At = r.At - len(word) + len(trimmed)
		words = append(words, trimmed)
	}
	name.String = strings.Join(words, " ")
	return name
}

func (r *isoReader) alternatives() ebnf.Expression {
	var all ebnf.Alternative
	at := r.here()
	for more := true; more; more = r.take("|") || r.take("!") || !strings.HasPrefix(r.Rest(), "/)") && r.take("/") {
		var s sequence
		for more := true; more; more = r.take(",") {
			if e := r.term(); e != nil {
				r.extend(&s, e, !isString(e))
			}
		}
		all = append(all, s.symbols)
	}
	return choice(all, at)
}

func (r *isoReader) term() ebnf.Expression {
	r.more()
	at := r.here()
	digits := r.While(isDigit)
	if digits != "" && !r.take("*") {
		r.fail(r.Expected(`"*" after a count`))
	}
	e := r.primary()
	if ahead := *r.Cursor; r.more() && ahead.Take("-") {
		repeated, isRepetition := e.(*ebnf.Repetition)
		exceptsEmpty := ahead.More() && strings.ContainsRune(",|;.)]}", ahead.Peek())
		if !isRepetition || !exceptsEmpty {
			r.refuse("an exception", "list what is left")
			return nil
		}
		r.At = ahead.At
		e = &onceOrMore{&ebnf.Group{Lparen: at, Body: repeated.Body}}
	}
	if digits == "" {
		return e
	}
	count, _ := strconv.Atoi(digits) // it can only overflow, which gives the greatest int
	return &times{Group: &ebnf.Group{Lparen: at, Body: e}, count: min(count, mcfg.MaxRank+1)}
}

// primary returns nil for the empty sequence.
func (r *isoReader) primary() ebnf.Expression {
	r.more()
	switch at := r.here(); {
	case atString(r.Cursor):
		return r.rawToken()
	case r.Take("[") || r.Take("(/"):
		return &ebnf.Option{Lbrack: at, Body: r.inside(r.alternatives, "]", "/)")}
	case r.Take("{") || r.Take("(:"):
		return &ebnf.Repetition{Lbrace: at, Body: r.inside(r.alternatives, "}", ":)")}
	case r.Take("("):
		return &ebnf.Group{Lparen: at, Body: r.inside(r.alternatives, ")")}
	case r.Peek() == '?':
		r.refuse("prose in a special sequence", "give it as strings")
	}
	if name := r.name(); name.String != "" {
		return name
	}
	return nil
}
