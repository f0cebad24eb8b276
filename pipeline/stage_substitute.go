package pipeline

import (
	"fmt"
	"slices"

	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/oracle"
	"mcfc/internal/rewrite"
	"mcfc/internal/text"
)

// Substitute replaces each use of a terminal by any word of another language.
func Substitute(terminal string, other Input) Stage {
	return Stage{substitution{text.Normal(terminal), other}}
}

type substitution struct {
	terminal string
	other    Input
}

func (substitution) String() string { return "-substitute" }

func (s substitution) read(r *reading) (operation, error) {
	if err := text.CheckTerminal(s.terminal); err != nil {
		return nil, fmt.Errorf("%s: %w", s, err)
	}
	if !slices.Contains(r.alphabet, s.terminal) {
		r.warnings = append(r.warnings, diag.Warningf("%s: %q is not a terminal of the grammar, so nothing is replaced", s, s.terminal).
			WithHint(diag.DidYouMean(s.terminal, r.alphabet)))
	}
	r.alphabet = slices.DeleteFunc(slices.Clone(r.alphabet), func(terminal string) bool { return terminal == s.terminal })
	return s, r.admit(s.other)
}

func (s substitution) plan(c *compiler) (construction, error) {
	return c.combining(s.other, func(g, h *mcfg.Grammar) *mcfg.Grammar { return rewrite.Substitute(c.meter, g, s.terminal, h) }), nil
}

func (s substitution) define(v *verifier, operand shortWords, maxLength int) oracle.Language {
	images := v.wordsOf(s.other, maxLength)
	v.verdict.OneSided = v.verdict.OneSided || images[""]
	return v.Substitute(operand(maxLength), s.terminal, images, maxLength)
}
