package grammar

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/diag"
	"mcfc/internal/syntax"
	"mcfc/internal/table"
)

// bareNames tells terminals from other names in a file that quotes none.
type bareNames struct {
	heads     table.Interner[int32, string]
	variables map[string]bool // bound by some rule
	capitals  []syntax.Token  // terminals that look like nonterminals, once each
	seen      map[string]bool
}

// findBareNames returns nil if the file quotes a terminal.
func findBareNames(d *draft.Draft) *bareNames {
	for l := range statementLines(d.File, d.Meter) {
		if l.has(syntax.Terminal) || d.Stopped() {
			return nil
		}
	}
	bare := &bareNames{variables: map[string]bool{}, seen: map[string]bool{}}
	failures, parser := 0, newLineParser(d.File)
	for l := range statementLines(d.File, d.Meter) {
		if len(l.tokens) == 0 || d.Stopped() || failures > diag.MaxErrors {
			break
		}
		if l.tokens[0].Type == syntax.Name {
			bare.heads.ID(l.tokens[0].Value)
		}
		s, err := parser.parse(l)
		if err != nil { // the reading proper reports it
			failures++
			continue
		}
		for _, c := range s.Body {
			for _, t := range c.Variables.tokens {
				bare.variables[t.Value] = true
			}
		}
	}
	return bare
}

func (b *bareNames) isShorthandTerminal(name syntax.Token) bool {
	if b == nil {
		return false
	}
	if _, hasRule := b.heads.Find(name.Value); hasRule {
		return false
	}
	if first, _ := utf8.DecodeRuneInString(name.Value); unicode.IsUpper(first) && !b.seen[name.Value] {
		b.seen[name.Value], b.capitals = true, append(b.capitals, name)
	}
	return true
}

// checkUnbound looks at the names in a head that its body does not bind. Each
// is an error unless it can only be a bare terminal.
func (r *reader) checkUnbound(names []syntax.Token) {
	if len(names) == 0 {
		return
	}
	var unused []string
	for _, v := range r.declared {
		if !r.variables[v.name].used {
			unused = append(unused, v.name)
		}
	}
	for _, t := range names {
		switch at := t.Pos.Offset; {
		case r.Errors.Full():
			return
		case r.bare == nil:
			r.Errorf(at, typoHint(t.Value, unused), "%s is not a variable of this rule's body", t.Value)
		case r.bare.variables[t.Value]:
			r.Errorf(at, typoHint(t.Value, unused), "%s is a variable in another rule, but this rule's body does not bind it", t.Value)
		case len(unused) > 0:
			r.Errorf(at, typoHint(t.Value, unused), "%s is not a variable, and this rule leaves %s unused", t.Value, diag.Some(unused, 3))
		}
	}
}

// typoHint guesses what was meant by an unbound name.
func typoHint(name string, unused []string) string {
	if parts := separate(name, unused); len(parts) > 1 {
		return fmt.Sprintf("did you mean %s? Symbols need spaces between them", strings.Join(parts, " "))
	}
	if hint := diag.DidYouMean(name, unused); hint != "" {
		return hint
	}
	return fmt.Sprintf("if it is a terminal, write %q; a file quotes all its terminals or none", name)
}

// separate splits a name around the variables that are run together in it.
func separate(name string, variables []string) (parts []string) {
	const longest = 64
	start := 0
	for at := 0; at < len(name) && len(name) <= longest; {
		found := ""
		for _, v := range variables {
			if len(v) > len(found) && strings.HasPrefix(name[at:], v) {
				found = v
			}
		}
		if found == "" {
			at++
			continue
		}
		if start < at {
			parts = append(parts, name[start:at])
		}
		at += len(found)
		parts, start = append(parts, found), at
	}
	if start < len(name) {
		parts = append(parts, name[start:])
	}
	return parts
}
