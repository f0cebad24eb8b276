package automaton

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"mcfc/internal/text"
)

// The paper writes a transition as a tuple, and several may stand on a line:
//
//	s1 = (q0, a, eq(@), push_1(*), q1),  (q1, ε, true, push_1(#), q2)

// tupleOpener matches the start of a tuple, with its name if it has one.
var tupleOpener = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([^\s=(#]+\s*=\s*)?\(`) })

// tupleStops are the characters, besides white space, that end a bare name in a tuple.
const tupleStops = nameStops + "()"

// A tupleReader keeps the first error, and reads nothing after it.
type tupleReader struct {
	*text.Cursor
	err error
}

// readTuples reads the transitions of a line, up to its comment.
func (b *tableBuilder) readTuples(c *text.Cursor) error {
	for c.More() && c.Peek() != '#' && !b.done() {
		at := c.At
		opener := tupleOpener().FindString(c.Rest())
		if opener == "" {
			return c.Expected("a transition such as (q0, a, true, push_1(x), q1)")
		}
		c.At += len(opener)
		r := &tupleReader{Cursor: c}
		t := r.transition()
		if r.err != nil {
			return r.err
		}
		b.add(t, at)
		c.While(func(r rune) bool { return strings.ContainsRune(",;. \t", r) })
	}
	return nil
}

func (r *tupleReader) transition() (t Transition) {
	t.From = r.name("a state")
	r.expect(",")
	t.Input = r.input()
	r.expect(",")
	t.Test = r.test()
	r.expect(",")
	r.action(&t)
	r.expect(",")
	t.To = r.name("a state")
	r.expect(")")
	return t
}

func (r *tupleReader) expect(token string) {
	if r.err == nil && !r.Take(token) {
		r.err = r.Expected(strconv.Quote(token))
	}
}

// refuse reports an error at the start of the word that was just read.
func (r *tupleReader) refuse(word, format string) {
	if r.err == nil {
		r.err = r.File.Errorf(r.At-len(word), format, word).Err()
	}
}

func (r *tupleReader) name(what string) (name string) {
	switch {
	case r.err != nil:
	case r.More() && r.Peek() == '`':
		name, r.err = r.Backquoted()
	default:
		if name = r.Until(tupleStops); name == "" {
			r.err = r.Expected(what)
		}
	}
	return name
}

func (r *tupleReader) input() (terminal string) {
	if r.err == nil && r.More() && r.AtQuote() {
		terminal, r.err = r.Quoted()
		return terminal
	}
	switch terminal = r.name("a terminal or ε"); terminal {
	case "ε", "ϵ":
		return ""
	case "eps", "epsilon", "λ", `\epsilon`, `\varepsilon`:
		r.refuse(terminal, `write ε or "" to read nothing, or put the terminal %s in quotes`)
	}
	return terminal
}

func (r *tupleReader) test() Test {
	switch word := r.name("true or eq(LABEL)"); word {
	case "true":
	case "eq", "equals":
		label, isRoot := r.label()
		if isRoot {
			return Test{Root: true}
		}
		return Test{Label: label}
	default:
		r.refuse(word, "%q is not a test; the tests are true and eq(LABEL)")
	}
	return Test{}
}

// label reads a label in brackets.
func (r *tupleReader) label() (label string, isRoot bool) {
	r.expect("(")
	isBare := r.More() && r.Peek() != '`'
	label = r.name("a label")
	r.expect(")")
	return label, isBare && label == "@"
}

// actionForm matches push_1, and also push1, push_{1} and push₁, which come of copying the paper.
var actionForm = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:(id|set|down)|(push|up)_?\{?([0-9₀-₉]+)\}?)$`)
})

func (r *tupleReader) action(t *Transition) {
	word := r.name("an action")
	parts := actionForm().FindStringSubmatch(word)
	if parts == nil {
		r.refuse(word, "%q is not an action; the actions are id, set(LABEL), push_N(LABEL), up_N and down")
		return
	}
	for t.Op.String() != parts[1]+parts[2] {
		t.Op++
	}
	for _, digit := range parts[3] {
		if digit >= '₀' {
			digit += '0' - '₀'
		}
		t.Child = min(10*t.Child+int(digit-'0'), MaxChild+1)
	}
	if t.Op == Set || t.Op == Push {
		at := r.At
		var isRoot bool
		if t.Label, isRoot = r.label(); isRoot && r.err == nil {
			r.err = r.File.Errorf(at+1, "only the root has the label @").Err()
		}
	}
}
