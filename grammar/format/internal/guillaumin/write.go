package guillaumin

import (
	"strconv"
	"strings"
	"unicode"

	"mcfc/grammar/format/internal/reading"
	"mcfc/grammar/format/internal/writing"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// Write writes a grammar, or refuses one that the format cannot hold.
func Write(meter *work.Meter, out text.Writer, source *mcfg.Grammar) error {
	source, err := writing.NonErasing(meter, source)
	if err != nil {
		return err
	}
	unfit := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || r == '(' }
	if err := writing.CheckTerminals(source, "guillaumin", `white space or "("`, unfit); err != nil {
		return err
	}
	g, err := writing.Binarise(meter, source)
	if err != nil {
		return err
	}
	names := guillauminNames(g)
	for i, r := range g.Rules {
		if source.Weights != nil {
			out.Print(ratio(g.Weights[i]), " ")
		}
		out.Print(names[r.Head], " -->")
		for _, child := range r.Body {
			out.Print(" ", names[child])
		}
		switch {
		case len(r.Body) > 0:
			out.Print(" ", brackets(&r), "\n")
		case r.Yield[0] == mcfg.End:
			out.Print(` ""`, "\n")
		default:
			out.Print(` "`, g.Terminals[r.Yield[0]], "\"\n")
		}
	}
	return nil
}

// guillauminNames returns names that ccpc reads, where only the start symbol is
// named like one.
func guillauminNames(g *mcfg.Grammar) []string {
	names := writing.Renamed(g, func(r rune) bool {
		return !reading.IsLetter(r) && !reading.IsDigit(r) && !strings.ContainsRune(`_'-^.`, r)
	})
	for a, name := range names {
		if !reading.IsLetter(rune(name[0])) || isStartName(name) {
			names[a] = "n" + name
		}
	}
	names[g.Start] = "S"
	return text.Distinct(names, int(g.Start))
}

func brackets(r *mcfg.Rule) string {
	var b []byte
	for _, component := range r.Components() {
		b = append(b, '[')
		for _, s := range component {
			b = append(strconv.AppendInt(b, int64(s.Child()), 10), ',')
			b = append(strconv.AppendInt(b, int64(s.Component()), 10), ';')
		}
		b[len(b)-1] = ']'
	}
	return string(b)
}

// ratio writes a weight as two whole numbers.
func ratio(weight string) string {
	if top, bottom, ok := strings.Cut(weight, "/"); ok {
		return top + " / " + bottom
	}
	exact := mcfg.ExactWeight(weight)
	return exact.Num().String() + " / " + exact.Denom().String()
}
