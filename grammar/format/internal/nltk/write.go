package nltk

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"mcfc/grammar/format/internal/writing"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// Write writes a grammar, or refuses one that the format cannot hold.
func Write(meter *work.Meter, out text.Writer, g *mcfg.Grammar) error {
	g, err := writing.NonErasing(meter, g)
	if err != nil {
		return err
	}
	g = writing.WithARule(g)
	if err := checkForNLTK(g); err != nil {
		return err
	}
	names := writing.Renamed(g, func(c rune) bool { return !inNLTKName(c) })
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
			out.Print(" [", writing.PlainDecimal(g, mcfg.RuleID(id)), "]")
		}
		out.Print("\n")
	}
	return nil
}

// checkForNLTK refuses what NLTK would refuse or misread.
func checkForNLTK(g *mcfg.Grammar) error {
	const tolerance = 0.01 // NLTK's own
	if g.MaxFanOut() > 1 {
		return fmt.Errorf("%w: nltk needs fan-out 1, and this grammar has %d", writing.ErrCannotHold, g.MaxFanOut())
	}
	for _, terminal := range g.Terminals {
		if strings.Contains(terminal, "'") && strings.Contains(terminal, `"`) {
			return fmt.Errorf("%w: in nltk %w both kinds of quote, as %q", writing.ErrCannotHold, writing.ErrTerminal, terminal)
		}
	}
	byHead := g.ByHead()
	for a := 0; a < len(g.Names) && g.Weights != nil; a++ {
		sum := 0.0
		greatest := 0.0
		rules := byHead.Of(mcfg.Nonterminal(a))
		for _, id := range rules {
			sum += g.Value(id).Float64()
			greatest = max(greatest, g.Value(id).Float64())
		}
		if len(rules) > 0 && (math.Abs(sum-1) >= tolerance || greatest > 1) {
			return fmt.Errorf("%w: in nltk %w, and those of %s sum to %.6g", writing.ErrCannotHold, writing.ErrNotNormalised,
				g.Names[a], sum)
		}
	}
	return writing.CheckTerminals(g, "nltk", "a control character", unicode.IsControl)
}
