package native

import (
	"fmt"
	"strings"

	"mcfc/grammar/diagnostic"
	"mcfc/internal/diag"
	"mcfc/internal/text/syntax"
)

// longestRun is the greatest size of a name that is searched for variables.
const longestRun = 64

// separateVariables reads uv as u v, as textbooks write it. The name must split in just
// one way into variables of the rule, none of which also stands alone.
func (r *reader) separateVariables(tokens []syntax.Token) []syntax.Token {
	if len(r.variables.declared) < 2 || !r.hasUnbound(tokens) {
		return tokens
	}
	alone := map[string]bool{}
	for _, t := range tokens {
		alone[t.Value] = alone[t.Value] || t.Type == syntax.Name
	}
	var separated []syntax.Token
	for _, t := range tokens {
		var parts []string
		if r.isUnbound(&t) && len(t.Value) <= longestRun {
			parts = onlySplit(t.Value, func(part string) bool { return r.variables.find(part) != nil && !alone[part] })
		}
		if parts == nil {
			separated = append(separated, t)
		}
		for _, part := range parts {
			separated = append(separated, syntax.NewToken(syntax.Name, part, t.Pos.Offset))
			t.Pos.Offset += len(part)
		}
	}
	return separated
}

func (r *reader) isUnbound(t *syntax.Token) bool {
	return t.Type == syntax.Name && r.variables.find(t.Value) == nil
}

func (r *reader) hasUnbound(tokens []syntax.Token) bool {
	for i := range tokens {
		if r.isUnbound(&tokens[i]) {
			return true
		}
	}
	return false
}

// onlySplit returns the parts of name, if it has exactly one split into parts that fit.
func onlySplit(name string, fits func(string) bool) (parts []string) {
	splits := make([]int, len(name)+1)
	next := make([]int, len(name)) // of each suffix, counted up to 2
	splits[len(name)] = 1
	for from := len(name) - 1; from >= 0; from-- {
		for to := from + 1; to <= len(name); to++ {
			if splits[to] > 0 && fits(name[from:to]) {
				splits[from] = min(splits[from]+splits[to], 2)
				next[from] = to
			}
		}
	}
	for from := 0; splits[0] == 1 && from < len(name); from = next[from] {
		parts = append(parts, name[from:next[from]])
	}
	return parts
}

// checkUnbound looks at the names in a head that its body does not bind. Each
// is an error unless it can only be a bare terminal.
func (r *reader) checkUnbound(names []syntax.Token) {
	if len(names) == 0 {
		return
	}
	var unused []string
	for _, v := range r.variables.declared {
		if !v.used {
			unused = append(unused, v.name)
		}
	}
	for _, t := range names {
		switch at := t.Pos.Offset; {
		case r.Errors.Full():
			return
		case r.bare == nil:
			r.Faultf(diagnostic.Unbound, at, typoHint(t.Value, unused),
				"%s is not a variable of this rule's body", t.Value)
		case r.bare.variables[t.Value]:
			r.Faultf(diagnostic.Unbound, at, typoHint(t.Value, unused),
				"%s is a variable in another rule, but this rule's body does not bind it", t.Value)
		case len(unused) > 0:
			r.Faultf(diagnostic.Unbound, at, typoHint(t.Value, unused),
				"%s is not a variable, and this rule leaves %s unused", t.Value, diag.Some(unused, 3))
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
	start := 0
	for at := 0; at < len(name) && len(name) <= longestRun; {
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
		parts = append(parts, found)
		start = at
	}
	if start < len(name) {
		parts = append(parts, name[start:])
	}
	return parts
}
