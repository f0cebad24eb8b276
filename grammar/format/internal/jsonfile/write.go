package jsonfile

import (
	"encoding/json"
	"strconv"
	"strings"

	"mcfc/grammar/format/internal/writing"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// Write writes a rule a line. A terminal is a string, and a variable is
// [child, component].
func Write(_ *work.Meter, out text.Writer, g *mcfg.Grammar) error {
	quote := func(all []string) []string {
		quoted := make([]string, len(all))
		for i, s := range all {
			data, _ := json.Marshal(s) // a string always encodes
			quoted[i] = string(data)
		}
		return quoted
	}
	names := quote(g.Names)
	terminals := quote(g.Terminals)
	out.Printf("{\n  \"format\": %q,\n  \"version\": %d,\n  \"start\": %s,\n  \"rules\": [", jsonFormat,
		jsonVersion, names[g.Start])
	variable := func(child, component int) string {
		return "[" + strconv.Itoa(child) + "," + strconv.Itoa(component) + "]"
	}
	for id, r := range g.Rules {
		components := strings.Join(writing.SpellComponents(&r, terminals, variable, ", "), "], [")
		if id > 0 {
			out.Print(",")
		}
		out.Print("\n    {\"head\": ", names[r.Head], `, "components": [[`, components, `]], "body": [`,
			writing.SpellBody(&r, names), "]")
		if weight := g.Weight(mcfg.RuleID(id)); weight != "" {
			out.Print(`, "weight": "`, weight, `"`)
		}
		out.Print("}")
	}
	out.Print("\n  ]\n}\n")
	return nil
}
