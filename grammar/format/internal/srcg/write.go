package srcg

import (
	"cmp"
	"slices"
	"strconv"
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
	g = writing.WithARule(g) // CL-Toolbox refuses P = {}
	// CL-Toolbox splits symbols at these characters, and has no quoting.
	unfit := func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || strings.ContainsRune(srcgStops+srcgEpsilon+"-", r)
	}
	if err := writing.CheckTerminals(g, "srcg", "white space or any of - "+srcgStops+srcgEpsilon, unfit); err != nil {
		return err
	}
	w := srcgWriter{Grammar: g, names: writing.Renamed(g, unfit), prefix: "X"}
	for slices.ContainsFunc(g.Terminals, func(t string) bool { return strings.HasPrefix(t, w.prefix) }) {
		w.prefix += "X"
	}
	clauses := make([]string, len(g.Rules))
	for i := range g.Rules {
		clauses[i] = w.clause(&g.Rules[i])
	}
	out.Print("G = <N, T, V, P, S>\nN = {", strings.Join(w.names, ", "), "}\nT = {",
		strings.Join(g.Terminals, ", "), "}\n")
	out.Print("V = {", strings.Join(w.variables, ", "), "}\nP = {", strings.Join(clauses, ",\n     "),
		"}\nS = ", w.names[g.Start], "\n")
	return nil
}

type srcgWriter struct {
	*mcfg.Grammar
	names     []string
	prefix    string // of the variables, and of no terminal
	variables []string
}

func (w *srcgWriter) clause(r *mcfg.Rule) string {
	var body, arguments []string
	bound := make([][]string, len(r.Body))
	used := 0
	for i, child := range r.Body {
		for len(w.variables) < used+w.FanOut[child] {
			w.variables = append(w.variables, w.prefix+strconv.Itoa(len(w.variables)+1))
		}
		bound[i] = w.variables[used : used+w.FanOut[child]]
		used += w.FanOut[child]
		body = append(body, w.names[child]+"("+strings.Join(bound[i], ",")+")")
	}
	for _, argument := range writing.SpellComponents(r, w.Terminals, func(child, component int) string {
		return bound[child][component]
	}, " ") {
		arguments = append(arguments, cmp.Or(argument, srcgEpsilon))
	}
	return w.names[r.Head] + "(" + strings.Join(arguments, ",") + ") -> " + cmp.Or(strings.Join(body, " "), srcgEpsilon)
}
