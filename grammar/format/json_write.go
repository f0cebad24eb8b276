package format

import (
	"encoding/json"
	"strconv"
	"strings"

	"mcfc/internal/mcfg"
	"mcfc/internal/text"
)

// writeJSON writes a rule a line. A terminal is a string, and a variable is
// [child, component].
func writeJSON(out text.Writer, g *mcfg.Grammar) {
	quote := func(all []string) []string {
		quoted := make([]string, len(all))
		for i, s := range all {
			data, _ := json.Marshal(s) // a string always encodes
			quoted[i] = string(data)
		}
		return quoted
	}
	names, terminals := quote(g.Names), quote(g.Terminals)
	out.Printf("{\n  \"format\": %q,\n  \"version\": %d,\n  \"start\": %s,\n  \"rules\": [", jsonFormat, jsonVersion, names[g.Start])
	for id, r := range g.Rules {
		var components, body []string
		for _, component := range r.Components() {
			symbols := make([]string, len(component))
			for i, s := range component {
				if s.IsTerminal() {
					symbols[i] = terminals[s]
				} else {
					symbols[i] = "[" + strconv.Itoa(s.Child()) + "," + strconv.Itoa(s.Component()) + "]"
				}
			}
			components = append(components, "["+strings.Join(symbols, ", ")+"]")
		}
		for _, child := range r.Body {
			body = append(body, names[child])
		}
		if id > 0 {
			out.Print(",")
		}
		out.Print("\n    {\"head\": ", names[r.Head], `, "components": [`, strings.Join(components, ", "), `], "body": [`, strings.Join(body, ", "), "]")
		if weight := g.Weight(mcfg.RuleID(id)); weight != "" {
			out.Print(`, "weight": "`, weight, `"`)
		}
		out.Print("}")
	}
	out.Print("\n  ]\n}\n")
}
