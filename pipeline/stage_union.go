package pipeline

import (
	"context"
	"maps"

	"mcfc/automaton"
	"mcfc/closure"
	"mcfc/internal/construct/rewrite"
	"mcfc/internal/mcfg"
	"mcfc/internal/oracle"
)

// Union adds the words of another language.
func Union(other Input) Stage { return Stage{union{other}} }

type union struct {
	other Input
}

func (union) String() string { return "-union" }

func (u union) read(r *reading) (operation, error) { return u, r.admit(u.other) }

func (u union) plan(c *compiler) (construction, error) {
	onGrammar := c.combining(u.other, func(g, h *mcfg.Grammar) *mcfg.Grammar { return rewrite.Union(c.meter, g, h) })
	return c.eitherWay(onGrammar, func(ctx context.Context, m automaton.Automaton) (automaton.Automaton, error) {
		other, err := u.other.automaton(ctx)
		return closure.Union(m, other), err
	}), nil
}

func (u union) define(v *verifier, operand shortWords, maxLength int) oracle.Language {
	words := operand(maxLength)
	maps.Copy(words, v.wordsOf(u.other, maxLength))
	return words
}
