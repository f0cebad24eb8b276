package pipeline

import (
	"mcfc/automaton"
	"mcfc/closure"
	"mcfc/internal/oracle"
	"mcfc/pipeline/internal/regular"
)

// Intersect keeps the words that match an expression such as `the story .*`.
func Intersect(expression string) Stage { return Stage{intersection{text: expression}} }

type intersection struct {
	text string

	expression *regular.Expression
	alphabet   *[]string // a pointer keeps stages comparable
}

func (intersection) String() string { return "-intersect" }

func (s intersection) read(r *reading) (operation, error) {
	expression, warnings, err := regular.ParseExpression(s.String(), s.text, r.alphabet)
	s.expression, s.alphabet, r.warnings = expression, new(r.alphabet), append(r.warnings, warnings...)
	return s, err
}

func (s intersection) plan(c *compiler) (construction, error) {
	return construction{
		bound: c.current.fanOut(),
		onAutomaton: func(m automaton.Automaton) (automaton.Automaton, error) {
			dfa, err := regular.Compile(c.meter, s.expression, *s.alphabet)
			return closure.Intersect(m, dfa), err
		},
	}, nil
}

func (s intersection) define(v *verifier, operand shortWords, maxLength int) oracle.Language {
	return v.Filter(operand(maxLength), func(word []string) bool { return s.expression.Matches(v.Meter, word) })
}
