package antlr

import (
	"strings"
	"unicode/utf8"

	"mcfc/grammar/format/internal/generator"
	"mcfc/grammar/format/internal/notation"

	"golang.org/x/exp/ebnf"
)

// This file reads what follows the colon of an ANTLR rule.

// alternatives returns an ebnf.Alternative whose members are each an ebnf.Sequence.
func (r *antlrReader) alternatives() ebnf.Expression {
	var all ebnf.Alternative
	for more := true; more; more = r.Accept("|") {
		all = append(all, r.sequence())
		if r.Accept("#") {
			r.name()
		}
		if r.inLexer && r.Depth == 0 {
			r.rule.commands = append(r.rule.commands, r.commands())
		}
	}
	return all
}

func (r *antlrReader) sequence() ebnf.Sequence {
	s := notation.Sequence{Symbols: ebnf.Sequence{}}
	for r.MoreCode() && !strings.ContainsRune("|);#", r.Peek()) && !r.StartsWith("->") {
		start := r.At
		switch {
		case r.skipElementOptions():
		case r.SkipCode("{", "}"):
			if r.Accept("?") {
				r.omit(generator.Predicates, start)
			}
		default:
			e := r.element()
			name, isName := e.(*ebnf.Name)
			isToken := notation.IsString(e) || isName && isTokenName(name.String)
			r.Extend(&s, e, !isToken && !r.inLexer)
		}
	}
	return s.Symbols
}

func (r *antlrReader) omit(what string, at int) {
	r.rule.omitted.Add(generator.Omission{What: what, File: r.File, At: at})
}

// skipElementOptions skips options such as <assoc=right>, if they come next.
func (r *antlrReader) skipElementOptions() bool {
	if !r.Accept("<") {
		return false
	}
	for more := true; more; more = r.Accept(",") {
		r.MoreCode()
		start := r.At
		if r.dottedName() == "assoc" {
			r.omit(generator.Precedence, start)
		}
		if r.Accept("=") {
			r.optionValue()
		}
	}
	r.Need(">")
	return true
}

func (r *antlrReader) commands() lexerCommands {
	if !r.Accept("->") {
		return nil
	}
	all := lexerCommands{}
	for more := true; more; more = r.Accept(",") {
		command := r.name().Name
		all[command] = ""
		if r.Accept("(") {
			all[command] = r.name().Name
			r.Need(")")
		}
	}
	return all
}

// element reads an atom, with its label and its suffix. Whether the suffix is greedy makes no
// difference to the language.
func (r *antlrReader) element() ebnf.Expression {
	r.skipLabel()
	at := r.Here()
	atom := r.atom()
	r.skipElementOptions()
	body := atom
	if group, isGroup := atom.(*ebnf.Group); isGroup {
		body = group.Body
	}
	var repeated ebnf.Expression
	switch {
	case r.Accept("?"):
		repeated = &ebnf.Option{Lbrack: at, Body: body}
	case r.Accept("*"):
		repeated = &ebnf.Repetition{Lbrace: at, Body: body}
	case r.Accept("+"):
		repeated = &notation.OnceOrMore{Group: &ebnf.Group{Lparen: at, Body: body}}
	default:
		return atom
	}
	r.Accept("?")
	return repeated
}

func (r *antlrReader) skipLabel() {
	start := r.At
	isLabel := r.While(inANTLRName) != "" && (r.Accept("=") || r.Accept("+="))
	if !isLabel {
		r.backTo(start)
	}
	r.MoreCode()
}

func (r *antlrReader) atom() ebnf.Expression {
	group := &ebnf.Group{Lparen: r.Here()}
	var symbol ebnf.Expression
	switch {
	case r.Accept("("):
		r.skipBlockProperties()
		group.Body = r.Inside(r.alternatives, ")")
		return group
	case r.Accept("."):
		symbol = &complement{Group: group}
	case r.Accept("~"):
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
	r.Accept(":")
}

// members reads what follows "~".
func (r *antlrReader) members() (all []ebnf.Expression) {
	inBrackets := r.Accept("(")
	for more := true; more; more = inBrackets && r.Accept("|") {
		member := r.symbol()
		if name, isName := member.(*ebnf.Name); isName && !isTokenName(name.String) {
			r.Failf(name.Pos().Offset, "only a token can follow ~, and %s is a rule", name.String)
		}
		all = append(all, member)
		r.skipElementOptions()
	}
	if inBrackets {
		r.Need(")")
	}
	return all
}

// symbol reads a name or a literal, or in a lexer rule a set of characters.
func (r *antlrReader) symbol() ebnf.Expression {
	r.MoreCode()
	at := r.Here()
	someCharacter := &complement{Group: &ebnf.Group{Lparen: at}}
	switch {
	case r.atName():
		name := &ebnf.Name{StringPos: at, String: r.name().Name}
		if !r.inLexer {
			r.SkipCode("[", "]")
		}
		return name
	case r.StartsWith("'"):
		literal := &ebnf.Token{StringPos: at, String: r.Literal()}
		if r.inLexer && r.Accept("..") && r.Sees("'") {
			r.Literal()
			return someCharacter
		}
		return literal
	case r.inLexer && r.StartsWith("["):
		characters := r.characterSet()
		if utf8.RuneCountInString(characters) == 1 {
			return &ebnf.Token{StringPos: at, String: characters}
		}
	default:
		r.FailExpecting(`a name, a literal, "(" or ";"`)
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
			return generator.Unescape(rest[1:i])
		}
	}
	r.Failf(r.At, `this "[" is never closed`)
	return ""
}
