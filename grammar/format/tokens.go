package format

import (
	"slices"
	"strings"

	"mcfc/grammar/diagnostic"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/diag"
)

// A token is a kind of token in a grammar of yacc or ANTLR.
type token struct {
	name     string // unique; for a token that is only a literal, that literal in its quotes
	fixed    string // the one string that it stands for, or ""
	terminal string
}

func (t *token) isLiteral() bool { return strings.ContainsAny(t.name[:1], `'"`) }

// spellTokens gives each token a terminal of its own. That is its fixed string, unless it has none
// or another token needs that string. It is then spelled by its name, which may in turn take
// the string of another token:
//
//	token       ID     KEYWORD   PLUS   INNER_PLUS
//	fixed              ID        +      +
//	terminal    ID     KEYWORD   +      INNER_PLUS
func spellTokens(d *draft.Draft, tokens []*token) {
	owners := map[string]*token{} // of the fixed strings
	for _, t := range tokens {
		owner := owners[t.fixed]
		if t.fixed != "" && (owner == nil || t.isLiteral() && !owner.isLiteral()) {
			owners[t.fixed] = t
		}
	}
	byName := slices.DeleteFunc(slices.Clone(tokens), func(t *token) bool { return owners[t.fixed] == t })
	for _, t := range tokens {
		t.terminal = t.fixed
	}
	var displaced []string
	for i := 0; i < len(byName); i++ {
		t := byName[i]
		t.terminal = t.name
		if t.fixed != "" {
			displaced = append(displaced, t.name)
		}
		if owner := owners[t.name]; owner != nil {
			delete(owners, t.name)
			byName = append(byName, owner)
		}
	}
	if displaced != nil {
		warning := diag.Warningf("spelled by name, as another token has the same string: %s", diag.Some(displaced, 10))
		warning.Position.File = d.File.Name
		d.Warn(warning)
	}
}

// spellings returns the terminal of each token that is not spelled by its name.
func spellings(tokens []*token) map[string]string {
	all := map[string]string{}
	for _, t := range tokens {
		if t.terminal != t.name {
			all[t.name] = t.terminal
		}
	}
	return all
}

// An omission is something that can change the language of the tool's own parser, and is not read.
type omission struct {
	what string
	file *diag.File
	at   int
}

// What is omitted.
const (
	precedence  = "precedence"
	predicates  = "predicates"
	errorRules  = "error rules"
	laterStarts = "start symbols after the first"
)

// omissions has the first omission of each kind.
type omissions []omission

func (o *omissions) add(first omission) {
	if !slices.ContainsFunc(*o, func(known omission) bool { return known.what == first.what }) {
		*o = append(*o, first)
	}
}

func (o omissions) warn(d *draft.Draft, tool string) {
	if len(o) == 0 {
		return
	}
	var kinds []string
	for _, each := range o {
		kinds = append(kinds, each.what)
	}
	const message = "left out, so the language can differ from what %s's own parser accepts: %s"
	d.Warn(o[0].file.Warningf(o[0].at, message, tool, strings.Join(kinds, ", ")).WithCode(diagnostic.LeftOut))
}
