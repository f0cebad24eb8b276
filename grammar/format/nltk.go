package format

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"unicode"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// An nltkReader reads what NLTK's CFG.fromstring and PCFG.fromstring do:
//
//	%start S
//	S -> NP-SUBJ 'sleeps' [0.75] | \
//	     "go" [0.25]
type nltkReader struct {
	*draft.Draft
	c          *text.Cursor
	start      mention
	unweighted int // where the first rule without a probability stands, or -1
}

func readNLTK(d *draft.Draft) (*mcfg.Grammar, error) {
	r := nltkReader{Draft: d, c: text.Whole(d.File), unweighted: -1}
	for r.c.More() && !d.Stopped() {
		if err := r.line(); err != nil {
			d.Errors.AddErr(err)
		}
		r.c.While(func(c rune) bool { return c != '\n' })
	}
	g, err := d.Finish(r.start.name, r.start.at)
	if err == nil && g.Weights != nil && r.unweighted >= 0 {
		for id, weight := range g.Weights {
			g.Weights[id] = cmp.Or(weight, "0")
		}
		g.Warnings = append(g.Warnings, d.File.Warningf(r.unweighted, "a rule without a probability has 0, as in NLTK"))
	}
	return g, err
}

// more skips spaces and continued line ends, and reports whether the line goes on.
func (r *nltkReader) more() bool {
	isSpace := func(c rune) bool { return c != '\n' && unicode.IsSpace(c) }
	for r.c.While(isSpace); r.c.Peek() == '\\'; r.c.While(isSpace) {
		ahead := *r.c
		ahead.At++
		if ahead.While(isSpace); ahead.At < ahead.End && ahead.Peek() != '\n' {
			break
		}
		r.c.At = min(ahead.At+1, ahead.End)
	}
	return r.c.At < r.c.End && r.c.Peek() != '\n' && r.c.Peek() != '#'
}

func (r *nltkReader) take(prefix string) bool { return r.more() && r.c.Take(prefix) }

func (r *nltkReader) expected(what string) error {
	if !r.more() {
		return r.c.Errorf("expected %s, but the line ends", what)
	}
	return r.c.Expected(what)
}

func opensNLTKName(c rune) bool {
	return unicode.In(c, unicode.Letter, unicode.Number) || c == '_' || c == '/'
}
func inNLTKName(c rune) bool { return opensNLTKName(c) || strings.ContainsRune("^<>-", c) }

func (r *nltkReader) name() (mention, error) {
	if !r.more() || !opensNLTKName(r.c.Peek()) {
		return mention{}, r.expected("a nonterminal")
	}
	at := r.c.At
	return mention{r.c.While(inNLTKName), at}, nil
}

func (r *nltkReader) line() (err error) {
	if !r.more() {
		return nil
	}
	if r.take("%") {
		if !r.take("start") {
			return r.expected(`"start"`)
		}
		if r.start, err = r.name(); err == nil && r.more() {
			return r.expected("the end of the line")
		}
		return err
	}
	head, err := r.name()
	if err == nil && !r.take("->") {
		err = r.expected(`"->"`)
	}
	for more := err == nil; more; more = err == nil && r.take("|") && !r.Stopped() {
		err = r.alternative(head)
	}
	return err
}

func (r *nltkReader) alternative(head mention) error {
	var weight mention
	for r.Begin(head.name, head.at); r.more() && r.c.Peek() != '|' && r.Meter.Err() == nil; {
		switch at := r.c.At; {
		case atString(r.c):
			terminal, err := rawString(r.c)
			if err != nil {
				return err
			}
			if terminal != "" {
				r.Terminal(text.Normal(terminal), at)
			}
		case r.take("["):
			weight = mention{r.c.While(func(c rune) bool { return isDigit(c) || c == '.' }), at + 1}
			if weight.name == "" || !r.take("]") {
				return r.expected("a probability such as [0.25]")
			}
		default:
			child, err := r.name()
			if err != nil {
				return err
			}
			r.Append(child.name, child.at)
		}
	}
	if weight.name == "" && r.unweighted < 0 {
		r.unweighted = head.at
	}
	r.EndComponent()
	r.End(weight.name, weight.at)
	return nil
}

func writeNLTK(meter *work.Meter, out text.Writer, g *mcfg.Grammar) error {
	g, err := nonErasing(meter, g)
	if err != nil {
		return err
	}
	g = withARule(g)
	if err := checkForNLTK(g); err != nil {
		return err
	}
	names := renamed(g, func(c rune) bool { return !inNLTKName(c) })
	for a, name := range names {
		if strings.ContainsRune("^<>-", rune(name[0])) {
			names[a] = "_" + name
		}
	}
	names = text.Distinct(names, int(g.Start))
	out.Print("%start ", names[g.Start], "\n")
	for id, r := range g.Rules {
		out.Print(names[r.Head], " ->")
		for _, s := range r.Yield[:len(r.Yield)-1] {
			switch {
			case s.IsVariable():
				out.Print(" ", names[r.Body[s.Child()]])
			case strings.Contains(g.Terminals[s], "'"):
				out.Print(` "`, g.Terminals[s], `"`)
			default:
				out.Print(" '", g.Terminals[s], "'")
			}
		}
		if g.Weights != nil {
			out.Print(" [", plainDecimal(g, mcfg.RuleID(id)), "]")
		}
		out.Print("\n")
	}
	return nil
}

// checkForNLTK refuses what NLTK would refuse or misread.
func checkForNLTK(g *mcfg.Grammar) error {
	const tolerance = 0.01 // NLTK's own
	if g.MaxFanOut() > 1 {
		return fmt.Errorf("%w: nltk needs fan-out 1, and this grammar has %d", ErrCannotHold, g.MaxFanOut())
	}
	for _, terminal := range g.Terminals {
		if strings.Contains(terminal, "'") && strings.Contains(terminal, `"`) {
			return fmt.Errorf("%w: in nltk %w both kinds of quote, as %q", ErrCannotHold, ErrTerminal, terminal)
		}
	}
	byHead := g.ByHead()
	for a := 0; a < len(g.Names) && g.Weights != nil; a++ {
		sum, greatest, rules := 0.0, 0.0, byHead.Of(mcfg.Nonterminal(a))
		for _, id := range rules {
			sum, greatest = sum+g.Value(id).Float64(), max(greatest, g.Value(id).Float64())
		}
		if len(rules) > 0 && (math.Abs(sum-1) >= tolerance || greatest > 1) {
			return fmt.Errorf("%w: in nltk %w, and those of %s sum to %.6g", ErrCannotHold, ErrNotNormalised, g.Names[a], sum)
		}
	}
	return checkTerminals(g, NLTK, "a control character", unicode.IsControl)
}
