package format

import (
	"strconv"
	"strings"
	"unicode"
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
	codeReader
	tokens  map[string]*token // by their names, and by their aliases
	rules   []yaccRule
	start   mention
	end     *token // the one with the number 0
	omitted omissions
}

type yaccRule struct {
	head     mention
	body     []mention
	children int // the symbols that are not known to be tokens
}

func (r *yaccReader) omit(what string, at int) {
	r.omitted.add(omission{what: what, file: r.File, at: at})
}

func (r *yaccReader) declarations() {
	for !r.accept("%%") && !r.draft.Stopped() {
		switch {
		case r.skipCode("%{", "%}"), r.accept(";"):
		case r.sees("%"):
			r.declaration()
		default:
			r.failExpecting(`a declaration such as %token, or "%%"`)
			return
		}
	}
}

// directive reads a percent sign and the word after it.
func (r *yaccReader) directive() mention {
	at := r.At
	r.At++
	word := r.While(inWord)
	if word == "" && strings.ContainsRune("<>=", r.Peek()) { // as in the first yacc
		word = string(r.Peek())
		r.At++
	}
	return mention{"%" + word, at}
}

func (r *yaccReader) declaration() {
	directive := r.directive()
	switch directive.name {
	case "%token", "%term", "%0":
		r.declareTokens(true)
	case "%left", "%right", "%nonassoc", "%precedence", "%binary", "%<", "%>", "%2":
		r.omit(precedence, directive.at)
		r.declareTokens(false)
	case "%start":
		r.declareStart()
	default:
		r.skipArguments()
	}
}

func (r *yaccReader) inDeclaration() bool {
	return r.moreCode() && !r.startsWith("%") && !r.startsWith(";")
}

// declareTokens reads a list of tokens. Only in %token is a string after a name its alias.
func (r *yaccReader) declareTokens(takesAliases bool) {
	var declared, last *token // the second is nil unless it can still get an alias
	for r.inDeclaration() {
		switch {
		case r.skipTag(), r.accept(","):
		case isDigit(r.Peek()):
			if number, err := strconv.ParseInt(r.While(inWord), 0, 64); err == nil && number == 0 {
				r.end = declared
			}
		case r.accept("_("): // an alias for translation describes its token, and is no fixed string
			r.moreCode()
			r.alias(last, `"`+r.literal()+`"`)
			r.need(")")
			last = nil
		case r.startsWith(`"`) && takesAliases && last != nil:
			fixed := r.literal()
			r.alias(last, `"`+fixed+`"`)
			if !last.isLiteral() {
				last.fixed = fixed
			}
			last = nil
		default:
			declared = r.declareToken(r.symbol().name)
			last = declared
		}
	}
}

func (r *yaccReader) alias(t *token, literal string) {
	if t != nil {
		r.tokens[literal] = t
	}
}

func (r *yaccReader) declareToken(name string) *token {
	if r.tokens[name] == nil {
		r.tokens[name] = &token{name: name}
	}
	return r.tokens[name]
}

func (r *yaccReader) declareStart() {
	for first := true; first || r.inDeclaration(); first = false {
		start := r.symbol()
		if r.start.name == "" {
			r.start = start
		} else {
			r.omit(laterStarts, start.at)
		}
	}
}

// skipArguments skips the rest of a declaration that does not change the language.
func (r *yaccReader) skipArguments() {
	for r.inDeclaration() {
		switch {
		case r.skipCode("{", "}"), r.skipTag():
		case r.atLiteral():
			r.literal()
		default:
			r.At++
		}
	}
}

// skipTag skips a type such as <std::pair<int, int>>, if one comes next.
func (r *yaccReader) skipTag() bool {
	if !r.accept("<") {
		return false
	}
	start := r.At - 1
	for depth := 1; depth > 0; {
		switch {
		case !r.More():
			r.failf(start, `this "<" is never closed`)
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

func (r *yaccReader) atLiteral() bool { return r.startsWith(`'`) || r.startsWith(`"`) }

func (r *yaccReader) atName() bool {
	return r.moreCode() && (unicode.IsLetter(r.Peek()) || r.startsWith("_") || r.startsWith(".") || r.startsWith("$"))
}

// symbol reads a name or a literal. A literal is a token without being declared.
func (r *yaccReader) symbol() mention {
	switch {
	case r.atName():
		at := r.At
		return mention{r.While(func(c rune) bool { return inWord(c) || c == '.' || c == '$' }), at}
	case r.atLiteral():
		at := r.At
		quote := string(r.Peek())
		fixed := r.literal()
		name := quote + fixed + quote
		if name == "''" {
			r.fail(r.File.Errorf(at, "a character literal cannot be empty").WithHint("write %empty for an empty alternative").Err())
		}
		if r.tokens[name] == nil {
			r.declareToken(name).fixed = fixed
		}
		return mention{name, at}
	}
	r.failExpecting("a name or a literal")
	return mention{errorToken, r.At}
}

// ruleSection reads up to the second "%%". A rule need not end in a semicolon, so a name is a
// head only if a colon follows.
func (r *yaccReader) ruleSection() {
	isOpen := false // whether the last rule can take more symbols
	for r.moreCode() && !r.startsWith("%%") && !r.draft.Stopped() {
		switch {
		case r.accept(";"):
			isOpen = false
		case len(r.rules) > 0 && r.accept("|"):
			r.rules = append(r.rules, yaccRule{head: r.rules[len(r.rules)-1].head})
			isOpen = true
		case r.atName() || r.atLiteral():
			r.headOrSymbol(isOpen)
			isOpen = true
		case r.skipCode("%{", "%}"):
		case isOpen && (r.skipAction() || r.skipRuleDirective()):
		case r.startsWith("%"):
			r.declaration()
			isOpen = false
		default:
			r.failExpecting("a rule such as list : list ITEM ;")
		}
	}
}

func (r *yaccReader) headOrSymbol(isOpen bool) {
	isName := r.atName()
	symbol := r.symbol()
	r.skipLabel()
	switch {
	case isName && r.accept(":"):
		r.rules = append(r.rules, yaccRule{head: symbol})
	case isOpen:
		last := &r.rules[len(r.rules)-1]
		last.body = append(last.body, symbol)
		if r.tokens[symbol.name] == nil {
			last.children++
		}
		if r.draft.HoldsChildren(last.children, symbol.at) != nil {
			r.At = r.End
		}
	case isName:
		r.failExpecting(`":"`)
	default:
		r.failf(symbol.at, "expected the name of a rule")
	}
}

// skipLabel skips the [left] of sum[left].
func (r *yaccReader) skipLabel() {
	if r.accept("[") {
		r.symbol()
		r.need("]")
	}
}

func (r *yaccReader) skipAction() bool {
	isAnnounced := r.skipTag() || r.accept("=")
	if !r.skipCode("{", "}") {
		if isAnnounced {
			r.failExpecting("an action in braces")
		}
		return isAnnounced
	}
	r.skipLabel()
	return true
}

// skipRuleDirective skips a directive that belongs to a rule, if one comes next.
func (r *yaccReader) skipRuleDirective() bool {
	start := r.At
	if r.accept("%?") {
		r.omit(predicates, start)
		if !r.skipCode("{", "}") {
			r.failExpecting("a predicate in braces")
		}
		return true
	}
	if !r.startsWith("%") {
		return false
	}
	switch r.directive().name {
	case "%empty":
	case "%prec", "%=":
		r.omit(precedence, start)
		r.declareToken(r.symbol().name)
	case "%dprec", "%expect", "%expect-rr":
		r.moreCode()
		r.While(isDigit)
	case "%merge":
		r.skipTag()
	default:
		r.At = start
		return false
	}
	return true
}
