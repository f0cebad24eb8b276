package pipeline

import (
	"context"

	"mcfc/automaton"
	"mcfc/closure"
	"mcfc/internal/construct/rewrite"
	"mcfc/internal/derive/product"
	"mcfc/internal/oracle"
	"mcfc/internal/work"
	"mcfc/pipeline/internal/regular"
)

// Intersect keeps the words that match an expression such as `the story .*`.
func Intersect(expression string) Stage { return Stage{intersection{text: expression}} }

// Minus keeps the words that do not match an expression.
func Minus(expression string) Stage { return Stage{intersection{text: expression, negated: true}} }

type intersection struct {
	text    string
	negated bool

	expression *regular.Expression
	alphabet   *[]string // a pointer keeps stages comparable
}

func (s intersection) String() string {
	if s.negated {
		return "-minus"
	}
	return "-intersect"
}

func (s intersection) read(r *reading) (operation, error) {
	expression, warnings, err := regular.ParseExpression(s.String(), s.text, r.alphabet)
	s.expression = expression
	s.alphabet = new(r.alphabet)
	r.warnings = append(r.warnings, warnings...)
	return s, err
}

func (s intersection) plan(c *compiler) (construction, error) {
	dfa, err := regular.Compile(c.meter, s.expression, *s.alphabet)
	if err == nil && s.negated {
		dfa = dfa.Complement(c.meter)
	}
	transducer := func(m *work.Meter) *rewrite.Transducer { return copying(m, dfa) }
	intersect := func(_ context.Context, m automaton.Automaton) (automaton.Automaton, error) {
		return closure.Intersect(m, dfa), nil
	}
	return c.productOrAutomaton(transducer, intersect), c.meter.Err()
}

// copying returns the transducer that writes the words of a DFA as it reads them.
func copying(m *work.Meter, dfa *regular.DFA) *rewrite.Transducer {
	const arcCost = 16
	t := &rewrite.Transducer{States: dfa.States()}
	for state := 0; state < t.States && m.Err() == nil; state++ {
		for terminal, to := range dfa.Moves(state) {
			t.Arcs = append(t.Arcs, rewrite.Arc{
				From:   product.State(state),
				To:     product.State(to),
				Reads:  terminal,
				Writes: terminal,
			})
			m.Spend(arcCost)
		}
		if dfa.Final(state) {
			t.Finals = append(t.Finals, rewrite.Final{State: product.State(state)})
		}
	}
	return t
}

func (s intersection) define(v *verifier, operand shortWords, maxLength int) oracle.Language {
	return v.Filter(operand(maxLength), func(word []string) bool {
		return s.expression.Matches(v.Meter, word) != s.negated
	})
}
