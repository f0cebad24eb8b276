package format

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/exp/ebnf"
)

// This file reads what follows the colon of an ANTLR rule.

// alternatives returns an ebnf.Alternative whose members are each an ebnf.Sequence.
func (r *antlrReader) alternatives() ebnf.Expression {
	var all ebnf.Alternative
	for more := true; more; more = r.accept("|") {
		all = append(all, r.sequence())
		if r.accept("#") {
			r.name()
		}
		if r.inLexer && r.depth == 0 {
			r.rule.commands = append(r.rule.commands, r.commands())
		}
	}
	return all
}

func (r *antlrReader) sequence() ebnf.Sequence {
	s := sequence{symbols: ebnf.Sequence{}}
	for r.moreCode() && !strings.ContainsRune("|);#", r.Peek()) && !r.startsWith("->") {
		start := r.At
		switch {
		case r.skipElementOptions():
		case r.skipCode("{", "}"):
			if r.accept("?") {
				r.omit(predicates, start)
			}
		default:
			e := r.element()
			name, isName := e.(*ebnf.Name)
			isToken := isString(e) || isName && isTokenName(name.String)
			r.extend(&s, e, !isToken && !r.inLexer)
		}
	}
	return s.symbols
}

func (r *antlrReader) omit(what string, at int) {
	r.rule.omitted.add(omission{what: what, file: r.File, at: at})
}

// skipElementOptions skips options such as <assoc=right>, if they come next.
func (r *antlrReader) skipElementOptions() bool {
	if !r.accept("<") {
		return false
	}
	for more := true; more; more = r.accept(",") {
		r.moreCode()
		start := r.At
		if r.dottedName() == "assoc" {
			r.omit(precedence, start)
		}
		if r.accept("=") {
			r.optionValue()
		}
	}
	r.need(">")
	return true
}

func (r *antlrReader) commands() lexerCommands {
	if !r.accept("->") {
		return nil
	}
	all := lexerCommands{}
	for more := true; more; more = r.accept(",") {
		command := r.name().name
		all[command] = ""
		if r.accept("(") {
			all[command] = r.name().name
			r.need(")")
		}
	}
	return all
}

// element reads an atom, with its label and its suffix. Whether the suffix is greedy makes no
// difference to the language.
func (r *antlrReader) element() ebnf.Expression {
	r.skipLabel()
	at := r.here()
	atom := r.atom()
	r.skipElementOptions()
	body := atom
	if group, isGroup := atom.(*ebnf.Group); isGroup {
		body = group.Body
	}
	var repeated ebnf.Expression
	switch {
	case r.accept("?"):
		repeated = &ebnf.Option{Lbrack: at, Body: body}
	case r.accept("*"):
		repeated = &ebnf.Repetition{Lbrace: at, Body: body}
	case r.accept("+"):
		repeated = &onceOrMore{&ebnf.Group{Lparen: at, Body: body}}
	default:
		return atom
	}
	r.accept("?")
	return repeated
}

func (r *antlrReader) skipLabel() {
	start := r.At
	isLabel := r.While(inANTLRName) != "" && (r.accept("=") || r.accept("+="))
	if !isLabel {
		r.backTo(start)
	}
	r.moreCode()
}

func (r *antlrReader) atom() ebnf.Expression {
	group := &ebnf.Group{Lparen: r.here()}
	var symbol ebnf.Expression
	switch {
	case r.accept("("):
		r.skipBlockProperties()
		group.Body = r.inside(r.alternatives, ")")
		return group
	case r.accept("."):
		symbol = &complement{Group: group}
	case r.accept("~"):
		symbol = &complement{Group: group, members: r.members()}
	default:
		symbol = r.symbol()
	}
	r.rule.symbols = append(r.rule.symbols, symbol)
	return symbol
}

// skipBlockProperties skips what may stand before a colon at the start of a block.
func (r *antlrReader) skipBlockProperties() {
	if r.takeBlock("options") {
		r.options()
	}
	for r.skipNamedAction() {
		continue
	}
	r.accept(":")
}

// members reads what follows "~".
func (r *antlrReader) members() (all []ebnf.Expression) {
	inBrackets := r.accept("(")
	for more := true; more; more = inBrackets && r.accept("|") {
		member := r.symbol()
		if name, isName := member.(*ebnf.Name); isName && !isTokenName(name.String) {
			r.failf(name.Pos().Offset, "only a token can follow ~, and %s is a rule", name.String)
		}
		all = append(all, member)
		r.skipElementOptions()
	}
	if inBrackets {
		r.need(")")
	}
	return all
}

// symbol reads a name or a literal, or in a lexer rule a set of characters.
func (r *antlrReader) symbol() ebnf.Expression {
	r.moreCode()
	at := r.here()
	someCharacter := &complement{Group: &ebnf.Group{Lparen: at}}
	switch {
	case r.atName():
		name := &ebnf.Name{StringPos: at, String: r.name().name}
		if !r.inLexer {
			r.skipCode("[", "]")
		}
		return name
	case r.startsWith("'"):
		literal := &ebnf.Token{StringPos: at, String: r.literal()}
		if r.inLexer && r.accept("..") && r.sees("'") {
			r.literal()
			return someCharacter
		}
		return literal
	case r.inLexer && r.startsWith("["):
		characters := r.characterSet()
		if utf8.RuneCountInString(characters) == 1 {
			return &ebnf.Token{StringPos: at, String: characters}
		}
	default:
		r.failExpecting(`a name, a literal, "(" or ";"`)
	}
	return someCharacter
}

// characterSet reads a set such as [a-z\]], and returns what stands between its brackets.
func (r *antlrReader) characterSet() string {
	rest := r.Rest()
	for i := 1; i < len(rest) && rest[i] != '\n'; i++ {
		switch rest[i] {
		case '\\':
			i++
		case ']':
			r.At += i + 1
			return unescape(rest[1:i])
		}
	}
	r.failf(r.At, `this "[" is never closed`)
	return ""
}
