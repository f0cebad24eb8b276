package format

import (
	"cmp"
	"slices"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
)

// readYacc reads the rules of a file for POSIX yacc, Bison or goyacc.
func readYacc(d *draft.Draft) (*mcfg.Grammar, error) {
	r := readCode(d, yaccCode, func(code codeReader) *yaccReader {
		r := &yaccReader{codeReader: code, tokens: map[string]*token{}}
		r.declarations()
		r.ruleSection()
		return r
	})
	if err := d.Err(); err != nil {
		return nil, err
	}
	if len(r.rules) == 0 {
		return nil, d.File.Errorf(r.At, "there are no rules after %%%%").Err()
	}
	start := cmp.Or(r.start, r.rules[0].head)
	for _, rule := range r.rules {
		if r.tokens[rule.head.name] != nil || rule.head.name == errorToken {
			d.Errorf(rule.head.at, "", "%s is a token, so it cannot have a rule", rule.head.name)
		}
		d.Declare(rule.head.name, rule.head.at)
	}
	r.declareBisonTokens()
	r.dropErrorRules()
	used := r.usedTokens()
	spellTokens(d, used)
	r.omitted.warn(d, "yacc")
	for _, rule := range r.rules {
		r.define(rule)
	}
	g, err := d.Finish(start.name, start.at)
	if err != nil {
		return nil, err
	}
	g.Spellings = spellings(used)
	return endAt(d.Meter, g, r.end.terminal, r.end.terminal)
}

// declareBisonTokens adds the tokens that Bison has of itself, unless the file has rules for their names.
func (r *yaccReader) declareBisonTokens() {
	r.end = cmp.Or(r.end, r.tokens["YYEOF"], &token{name: "YYEOF"})
	for name, t := range map[string]*token{"YYEOF": r.end, "YYUNDEF": {name: "YYUNDEF"}} {
		if r.tokens[name] == nil && !r.draft.Has(name) {
			r.tokens[name] = t
		}
	}
}

// errorToken marks the rules by which a parser recovers from a syntax error.
const errorToken = "error"

func (r *yaccReader) dropErrorRules() {
	r.rules = slices.DeleteFunc(r.rules, func(rule yaccRule) bool {
		i := slices.IndexFunc(rule.body, func(symbol mention) bool {
			return symbol.name == errorToken || symbol.name == "YYerror" && !r.draft.Has(symbol.name)
		})
		if i >= 0 {
			r.omit(errorRules, rule.body[i].at)
		}
		return i >= 0
	})
}

// usedTokens returns the tokens that the rules have, in the order of their first uses.
func (r *yaccReader) usedTokens() []*token {
	var used []*token
	seen := map[*token]bool{}
	for _, rule := range r.rules {
		for _, symbol := range rule.body {
			t := r.tokens[symbol.name]
			if t != nil && !seen[t] {
				seen[t] = true
				used = append(used, t)
			}
		}
	}
	return used
}

func (r *yaccReader) define(rule yaccRule) {
	d := r.draft
	if d.Stopped() {
		return
	}
	d.Begin(rule.head.name, rule.head.at)
	for _, symbol := range rule.body {
		if t := r.tokens[symbol.name]; t != nil {
			d.Terminal(t.terminal, symbol.at)
		} else {
			d.Append(symbol.name, symbol.at)
		}
	}
	d.EndComponent()
	d.End("", rule.head.at)
}
