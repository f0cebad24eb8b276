package yacc

import (
	"strconv"
	"strings"
	"unicode"

	"mcfc/grammar/format/internal/generator"
	"mcfc/grammar/format/internal/reading"
)

// A yaccReader reads the first two sections of a file such as
//
//	%token NUMBER PLUS "+"
//	%left "+"
//	%%
//	sum : sum "+" sum { $$ = $1 + $3; } | '(' sum ')' | NUMBER ;
//
// A literal is a symbol whose name has its quotes, so '+' and "+" are two symbols.
type yaccReader struct {
	generator.CodeReader
	tokens  map[string]*generator.Token // by their names, and by their aliases
	rules   []yaccRule
	start   reading.Mention
	end     *generator.Token // the one with the number 0
	omitted generator.Omissions
}

type yaccRule struct {
	head     reading.Mention
	body     []reading.Mention
	children int // the symbols that are not known to be tokens
}

func (r *yaccReader) omit(what string, at int) {
	r.omitted.Add(generator.Omission{What: what, File: r.File, At: at})
}

func (r *yaccReader) declarations() {
	for !r.Accept("%%") && !r.Draft.Stopped() {
		switch {
		case r.SkipCode("%{", "%}"), r.Accept(";"):
		case r.Sees("%"):
			r.declaration()
		default:
			r.FailExpecting(`a declaration such as %token, or "%%"`)
			return
		}
	}
}

// directive reads a percent sign and the word after it.
func (r *yaccReader) directive() reading.Mention {
	at := r.At
	r.At++
	word := r.While(reading.InWord)
	if word == "" && strings.ContainsRune("<>=", r.Peek()) { // as in the first yacc
		word = string(r.Peek())
		r.At++
	}
	return reading.Mention{Name: "%" + word, At: at}
}

func (r *yaccReader) declaration() {
	directive := r.directive()
	switch directive.Name {
	case "%token", "%term", "%0":
		r.declareTokens(true)
	case "%left", "%right", "%nonassoc", "%precedence", "%binary", "%<", "%>", "%2":
		r.omit(generator.Precedence, directive.At)
		r.declareTokens(false)
	case "%start":
		r.declareStart()
	default:
		r.skipArguments()
	}
}

func (r *yaccReader) inDeclaration() bool {
	return r.MoreCode() && !r.StartsWith("%") && !r.StartsWith(";")
}

// declareTokens reads a list of tokens. Only in %token is a string after a name its alias.
func (r *yaccReader) declareTokens(takesAliases bool) {
	var declared, last *generator.Token // the second is nil unless it can still get an alias
	for r.inDeclaration() {
		switch {
		case r.skipTag(), r.Accept(","):
		case reading.IsDigit(r.Peek()):
			if number, err := strconv.ParseInt(r.While(reading.InWord), 0, 64); err == nil && number == 0 {
				r.end = declared
			}
		case r.Accept("_("): // an alias for translation describes its token, and is no fixed string
			r.MoreCode()
			r.alias(last, `"`+r.Literal()+`"`)
			r.Need(")")
			last = nil
		case r.StartsWith(`"`) && takesAliases && last != nil:
			fixed := r.Literal()
			r.alias(last, `"`+fixed+`"`)
			if !last.IsLiteral() {
				last.Fixed = fixed
			}
			last = nil
		default:
			declared = r.declareToken(r.symbol().Name)
			last = declared
		}
	}
}

func (r *yaccReader) alias(t *generator.Token, literal string) {
	if t != nil {
		r.tokens[literal] = t
	}
}

func (r *yaccReader) declareToken(name string) *generator.Token {
	if r.tokens[name] == nil {
		r.tokens[name] = &generator.Token{Name: name}
	}
	return r.tokens[name]
}

func (r *yaccReader) declareStart() {
	for first := true; first || r.inDeclaration(); first = false {
		start := r.symbol()
		if r.start.Name == "" {
			r.start = start
		} else {
			r.omit(generator.LaterStarts, start.At)
		}
	}
}

// skipArguments skips the rest of a declaration that does not change the language.
func (r *yaccReader) skipArguments() {
	for r.inDeclaration() {
		switch {
		case r.SkipCode("{", "}"), r.skipTag():
		case r.atLiteral():
			r.Literal()
		default:
			r.At++
		}
	}
}

// skipTag skips a type such as <std::pair<int, int>>, if one comes next.
func (r *yaccReader) skipTag() bool {
	if !r.Accept("<") {
		return false
	}
	start := r.At - 1
	for depth := 1; depth > 0; {
		switch {
		case !r.More():
			r.Failf(start, `this "<" is never closed`)
			return true
		case r.Take("->"):
		case r.Take("<"):
			depth++
		case r.Take(">"):
			depth--
		default:
			r.At++
		}
	}
	return true
}

func (r *yaccReader) atLiteral() bool { return r.StartsWith(`'`) || r.StartsWith(`"`) }

func (r *yaccReader) atName() bool {
	return r.MoreCode() && (unicode.IsLetter(r.Peek()) || r.StartsWith("_") || r.StartsWith(".") || r.StartsWith("$"))
}

// symbol reads a name or a literal. A literal is a token without being declared.
func (r *yaccReader) symbol() reading.Mention {
	switch {
	case r.atName():
		at := r.At
		return reading.Mention{Name: r.While(func(c rune) bool { return reading.InWord(c) || c == '.' || c == '$' }), At: at}
	case r.atLiteral():
		at := r.At
		quote := string(r.Peek())
		fixed := r.Literal()
		name := quote + fixed + quote
		if name == "''" {
			r.Fail(r.File.Errorf(at, "a character literal cannot be empty").WithHint("write %empty for an empty alternative").Err())
		}
		if r.tokens[name] == nil {
			r.declareToken(name).Fixed = fixed
		}
		return reading.Mention{Name: name, At: at}
	}
	r.FailExpecting("a name or a literal")
	return reading.Mention{Name: errorToken, At: r.At}
}

// ruleSection reads up to the second "%%". A rule need not end in a semicolon, so a name is a
// head only if a colon follows.
func (r *yaccReader) ruleSection() {
	isOpen := false // whether the last rule can take more symbols
	for r.MoreCode() && !r.StartsWith("%%") && !r.Draft.Stopped() {
		switch {
		case r.Accept(";"):
			isOpen = false
		case len(r.rules) > 0 && r.Accept("|"):
			r.rules = append(r.rules, yaccRule{head: r.rules[len(r.rules)-1].head})
			isOpen = true
		case r.atName() || r.atLiteral():
			r.headOrSymbol(isOpen)
			isOpen = true
		case r.SkipCode("%{", "%}"):
		case isOpen && (r.skipAction() || r.skipRuleDirective()):
		case r.StartsWith("%"):
			r.declaration()
			isOpen = false
		default:
			r.FailExpecting("a rule such as list : list ITEM ;")
		}
	}
}

func (r *yaccReader) headOrSymbol(isOpen bool) {
	isName := r.atName()
	symbol := r.symbol()
	r.skipLabel()
	switch {
	case isName && r.Accept(":"):
		r.rules = append(r.rules, yaccRule{head: symbol})
	case isOpen:
		last := &r.rules[len(r.rules)-1]
		last.body = append(last.body, symbol)
		if r.tokens[symbol.Name] == nil {
			last.children++
		}
		if r.Draft.HoldsChildren(last.children, symbol.At) != nil {
			r.At = r.End
		}
	case isName:
		r.FailExpecting(`":"`)
	default:
		r.Failf(symbol.At, "expected the name of a rule")
	}
}

// skipLabel skips the [left] of sum[left].
func (r *yaccReader) skipLabel() {
	if r.Accept("[") {
		r.symbol()
		r.Need("]")
	}
}

func (r *yaccReader) skipAction() bool {
	isAnnounced := r.skipTag() || r.Accept("=")
	if !r.SkipCode("{", "}") {
		if isAnnounced {
			r.FailExpecting("an action in braces")
		}
		return isAnnounced
	}
	r.skipLabel()
	return true
}

// skipRuleDirective skips a directive that belongs to a rule, if one comes next.
func (r *yaccReader) skipRuleDirective() bool {
	start := r.At
	if r.Accept("%?") {
		r.omit(generator.Predicates, start)
		if !r.SkipCode("{", "}") {
			r.FailExpecting("a predicate in braces")
		}
		return true
	}
	if !r.StartsWith("%") {
		return false
	}
	switch r.directive().Name {
	case "%empty":
	case "%prec", "%=":
		r.omit(generator.Precedence, start)
		r.declareToken(r.symbol().Name)
	case "%dprec", "%expect", "%expect-rr":
		r.MoreCode()
		r.While(reading.IsDigit)
	case "%merge":
		r.skipTag()
	default:
		r.At = start
		return false
	}
	return true
}
