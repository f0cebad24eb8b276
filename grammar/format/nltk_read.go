package format

import (
	"cmp"
	"strings"
	"unicode"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
)

// An nltkReader reads what NLTK's CFG.fromstring and PCFG.fromstring do:
//
//	%start S
//	S -> NP-SUBJ 'sleeps' [0.75] | \
//	     "go" [0.25]
//
// It also reads what NLTK prints, which is a title and then one rule on each line.
type nltkReader struct {
	*draft.Draft
	c          *text.Cursor
	start      mention
	unweighted int  // where the first rule without a probability stands, or -1
	isPrinted  bool // the file has the title
}

const titleLine = `^Grammar with \d+ productions \(start state = (\S+)\)`

var (
	nltkTitle = pattern(titleLine)
	// nltkSiblings matches what binarising adds to a name, as in S|<B-C>.
	nltkSiblings = pattern(`^\|<[^\s>]*>`)
	nltkNumber   = pattern(`^[\d.]+([eE][+-]?\d+)?`)
)

func readNLTK(d *draft.Draft) (*mcfg.Grammar, error) {
	r := nltkReader{Draft: d, c: text.Whole(d.File), unweighted: -1}
	for r.c.More() && !d.Stopped() {
		if err := r.line(); err != nil {
			d.Errors.AddErr(err)
		}
		r.c.While(func(c rune) bool { return c != '\n' })
	}
	if bare := strings.Trim(r.start.name, `'"`); r.isPrinted && bare != "" && !d.Has(r.start.name) {
		r.start.name = bare // the title has it in quotes if the program gave it as a string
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
	r.c.While(isSpace)
	for r.c.Peek() == '\\' {
		ahead := *r.c
		ahead.At++
		ahead.While(isSpace)
		if ahead.At < ahead.End && ahead.Peek() != '\n' {
			break
		}
		r.c.At = min(ahead.At+1, ahead.End)
		r.c.While(isSpace)
	}
	atComment := r.c.Peek() == '#' && !r.isPrinted
	return r.c.At < r.c.End && r.c.Peek() != '\n' && !atComment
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
	if !r.more() || !r.isPrinted && !opensNLTKName(r.c.Peek()) {
		return mention{}, r.expected("a nonterminal")
	}
	at := r.c.At
	if r.isPrinted { // a treebank has names such as PRP$ and -LRB-
		return mention{r.c.Until(""), at}, nil
	}
	r.c.While(inNLTKName)
	for strings.HasPrefix(r.c.Rest(), "|<") && nltkSiblings().MatchString(r.c.Rest()) {
		r.c.At += len(nltkSiblings().FindString(r.c.Rest()))
		r.c.While(inNLTKName)
	}
	return mention{r.c.File.Text[at:r.c.At], at}, nil
}

// title reads the line that NLTK prints first, if it comes next.
func (r *nltkReader) title() bool {
	match := nltkTitle().FindStringSubmatch(r.c.Rest())
	if match == nil {
		return false
	}
	r.start = mention{match[1], r.c.At}
	r.isPrinted = true
	return true
}

// atTerminal reports whether a terminal comes next. In print, two single quotes are a
// treebank's name for a closing quote.
func (r *nltkReader) atTerminal() bool {
	return atString(r.c) && (!r.isPrinted || !strings.HasPrefix(r.c.Rest(), "''"))
}

// terminal reads a string. NLTK prints escapes, though it reads none.
func (r *nltkReader) terminal() (string, error) {
	if r.isPrinted {
		return r.c.Quoted()
	}
	return rawString(r.c)
}

func (r *nltkReader) line() (err error) {
	if !r.more() {
		return nil
	}
	if r.Rules() == 0 && r.title() {
		return nil
	}
	if !r.isPrinted && r.take("%") {
		if !r.take("start") {
			return r.expected(`"start"`)
		}
		r.start, err = r.name()
		if err == nil && r.more() {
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
	r.Begin(head.name, head.at)
	for r.more() && r.c.Peek() != '|' && r.Meter.Err() == nil {
		switch at := r.c.At; {
		case r.atTerminal():
			terminal, err := r.terminal()
			if err != nil {
				return err
			}
			if terminal != "" {
				r.Terminal(text.Normal(terminal), at)
			}
		case r.take("["):
			weight = mention{nltkNumber().FindString(r.c.Rest()), at + 1}
			r.c.At += len(weight.name)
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
