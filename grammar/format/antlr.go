package format

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/exp/ebnf"

	"mcfc/grammar/diagnostic"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
)

// readANTLR reads the parser rules of an ANTLR 4 grammar, as a context-free grammar over tokens.
func readANTLR(d *draft.Draft, readImport func(string) ([]byte, error)) (*mcfg.Grammar, error) {
	root := parseANTLR(d)
	if err := d.Err(); err != nil {
		return nil, err
	}
	if root.isLexer {
		return nil, noParserRules(d, "this is a lexer grammar, which has no parser rules")
	}
	l := &antlrLoader{draft: d, root: d.File, readImport: readImport, rules: map[string]*antlrRule{}}
	l.loaded = map[string]bool{strings.TrimSuffix(filepath.Base(d.File.Name), ".g4"): true}
	l.include(root)
	l.includeVocabulary(root.vocabulary)
	if err := d.Err(); err != nil {
		return nil, err
	}
	if len(l.parserRules) == 0 {
		return nil, noParserRules(d, "this grammar has only lexer rules, and no parser rules")
	}

	r := antlrDefiner{definer: newDefiner(d), vocabulary: newVocabulary(l), sets: map[string]string{}}
	r.resolve = r.meaning
	spellTokens(d, r.usedTokens(l.parserRules))
	var omitted omissions
	for _, rule := range l.parserRules {
		for _, each := range rule.omitted {
			omitted.add(each)
		}
		d.File = rule.file
		r.defineProduction(&rule.Production)
		r.defineSets()
	}
	d.File = l.root
	omitted.warn(d, "ANTLR")
	return d.Finish(antlrStart(l.parserRules).Name.String, 0)
}

func noParserRules(d *draft.Draft, message string) error {
	at := len(d.File.Text) - len(afterCComments(d.File.Text))
	return d.File.Errorf(at, "%s", message).
		WithHint("give mcfc the parser grammar that uses it").WithCode(diagnostic.Unsupported).Err()
}

// antlrStart returns the first rule that ends in EOF and that no other rule uses, or else the first rule.
func antlrStart(rules []*antlrRule) *antlrRule {
	isUsed := map[string]bool{}
	for _, rule := range rules {
		for _, symbol := range rule.symbols {
			if name, isName := symbol.(*ebnf.Name); isName && name.String != rule.Name.String {
				isUsed[name.String] = true
			}
		}
	}
	for _, rule := range rules {
		if !isUsed[rule.Name.String] && endsInEOF(rule.Expr) {
			return rule
		}
	}
	return rules[0]
}

// endsInEOF reports whether some way through an expression has EOF as its last symbol.
func endsInEOF(expression ebnf.Expression) bool {
	switch e := expression.(type) {
	case *ebnf.Name:
		return e.String == endOfInput
	case *ebnf.Group:
		return endsInEOF(e.Body)
	case *ebnf.Option:
		return endsInEOF(e.Body)
	case ebnf.Alternative:
		return slices.ContainsFunc(e, endsInEOF)
	case ebnf.Sequence:
		return len(e) > 0 && endsInEOF(e[len(e)-1])
	}
	return false
}

// An antlrDefiner defines parser rules. Each complement becomes a nonterminal, such as ANY.1,
// which all equal complements share. No parser rule has such a name.
type antlrDefiner struct {
	*definer
	*vocabulary
	sets      map[string]string // their names, by the tokens that they leave out
	undefined []tokenSet
}

type tokenSet struct {
	name     mention
	excluded map[*token]bool
}

// usedTokens returns the tokens that can become terminals, in the order of the lexer.
func (r *antlrDefiner) usedTokens(rules []*antlrRule) []*token {
	isUsed := map[*token]bool{}
	hasComplement := false
	for _, rule := range rules {
		for _, symbol := range rule.symbols {
			isUsed[r.tokenOf(symbol)] = true
			if c, isComplement := symbol.(*complement); isComplement {
				hasComplement = true
				r.excludedBy(c) // which adds any token that stands only here
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(r.all), func(t *token) bool {
		return !isUsed[t] && (!hasComplement || !r.visible[t])
	})
}

func (r *antlrDefiner) excludedBy(c *complement) map[*token]bool {
	excluded := map[*token]bool{}
	for _, member := range c.members {
		if t := r.tokenOf(member); t != nil {
			excluded[t] = true
		}
	}
	return excluded
}

// meaning turns a token into its terminal, EOF into nothing, and a complement into its nonterminal.
func (r *antlrDefiner) meaning(expression ebnf.Expression) ebnf.Expression {
	if t := r.tokenOf(expression); t != nil {
		return &ebnf.Token{StringPos: expression.Pos(), String: t.terminal}
	}
	switch e := expression.(type) {
	case *ebnf.Name:
		if e.String == endOfInput {
			return nil
		}
	case *complement:
		return &ebnf.Name{StringPos: e.Pos(), String: r.nameOfSet(e)}
	}
	return expression
}

func (r *antlrDefiner) nameOfSet(c *complement) string {
	excluded := r.excludedBy(c)
	var names []string
	for t := range excluded {
		names = append(names, strconv.Quote(t.name))
	}
	slices.Sort(names)
	key := strings.Join(names, " ")
	if r.sets[key] == "" {
		r.sets[key] = "ANY." + strconv.Itoa(len(r.sets)+1)
		r.undefined = append(r.undefined, tokenSet{mention{r.sets[key], c.Pos().Offset}, excluded})
	}
	return r.sets[key]
}

// defineSets gives the new complements their rules.
func (r *antlrDefiner) defineSets() {
	for _, set := range r.undefined {
		name, at := set.name.name, set.name.at
		r.Declare(name, at)
		for i := 0; i < len(r.all) && !r.Stopped(); i++ {
			t := r.all[i]
			if r.visible[t] && !set.excluded[t] {
				r.Begin(name, at)
				r.Terminal(t.terminal, at)
				r.EndComponent()
				r.End("", at)
			}
		}
	}
	r.undefined = nil
}
