package generator

import (
	"slices"
	"strings"

	"mcfc/grammar/diagnostic"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/diag"
)

// A Token is a kind of token in a grammar of yacc or ANTLR.
type Token struct {
	Name     string // unique; for a token that is only a literal, that literal in its quotes
	Fixed    string // the one string that it stands for, or ""
	Terminal string
}

// IsLiteral reports whether the token is written in quotes.
func (t *Token) IsLiteral() bool { return strings.ContainsAny(t.Name[:1], `'"`) }

// SpellTokens gives each token a terminal of its own. That is its fixed string, unless it has none
// or another token needs that string. It is then spelled by its name, which may in turn take
// the string of another token:
//
//	token       ID     KEYWORD   PLUS   INNER_PLUS
//	fixed              ID        +      +
//	terminal    ID     KEYWORD   +      INNER_PLUS
func SpellTokens(d *draft.Draft, tokens []*Token) {
	owners := map[string]*Token{} // of the fixed strings
	for _, t := range tokens {
		owner := owners[t.Fixed]
		if t.Fixed != "" && (owner == nil || t.IsLiteral() && !owner.IsLiteral()) {
			owners[t.Fixed] = t
		}
	}
	byName := slices.DeleteFunc(slices.Clone(tokens), func(t *Token) bool { return owners[t.Fixed] == t })
	for _, t := range tokens {
		t.Terminal = t.Fixed
	}
	var displaced []string
	for i := 0; i < len(byName); i++ {
		t := byName[i]
		t.Terminal = t.Name
		if t.Fixed != "" {
			displaced = append(displaced, t.Name)
		}
		if owner := owners[t.Name]; owner != nil {
			delete(owners, t.Name)
			byName = append(byName, owner)
		}
	}
	if displaced != nil {
		warning := diag.Warningf("spelled by name, as another token has the same string: %s", diag.Some(displaced, 10))
		warning.Position.File = d.File.Name
		d.Warn(warning)
	}
}

// Spellings returns the terminal of each token that is not spelled by its name.
func Spellings(tokens []*Token) map[string]string {
	all := map[string]string{}
	for _, t := range tokens {
		if t.Terminal != t.Name {
			all[t.Name] = t.Terminal
		}
	}
	return all
}

// An Omission is something that can change the language of the tool's own parser, and is not read.
type Omission struct {
	What string
	File *diag.File
	At   int
}

// What is omitted.
const (
	Precedence  = "precedence"
	Predicates  = "predicates"
	ErrorRules  = "error rules"
	LaterStarts = "start symbols after the first"
)

// Omissions has the first omission of each kind.
type Omissions []Omission

// Add records an omission.
func (o *Omissions) Add(first Omission) {
	if !slices.ContainsFunc(*o, func(known Omission) bool { return known.What == first.What }) {
		*o = append(*o, first)
	}
}

// Warn gives a warning for each kind of omission.
func (o Omissions) Warn(d *draft.Draft, tool string) {
	if len(o) == 0 {
		return
	}
	var kinds []string
	for _, each := range o {
		kinds = append(kinds, each.What)
	}
	const message = "left out, so the language can differ from what %s's own parser accepts: %s"
	d.Warn(o[0].File.Warningf(o[0].At, message, tool, strings.Join(kinds, ", ")).WithCode(diagnostic.LeftOut))
}
