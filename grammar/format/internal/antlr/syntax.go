package antlr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/exp/ebnf"

	"mcfc/grammar/format/internal/generator"
	"mcfc/grammar/format/internal/reading"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/diag"
)

// An antlrFile is what one .g4 file says.
type antlrFile struct {
	*diag.File
	isLexer     bool
	imports     []reading.Mention
	vocabulary  reading.Mention // its tokenVocab option
	declared    []string        // in its tokens block
	parserRules []*antlrRule
	lexerRules  []*antlrRule
}

// An antlrRule is a rule of the parser or the lexer. In its tree, a Name is a rule or a token,
// and a Token is a literal.
type antlrRule struct {
	ebnf.Production
	file    *diag.File
	symbols []ebnf.Expression // its names, literals and complements
	omitted generator.Omissions

	// Only for a lexer rule:
	isFragment bool
	mode       string
	commands   []lexerCommands // for each alternative
}

// lexerCommands has the argument of each command, or "", as in -> pushMode(X), skip.
type lexerCommands map[string]string

// A complement is ~(A | 'b'). Without members it is the wildcard. In a lexer rule it stands for
// any set of characters.
type complement struct {
	*ebnf.Group
	members []ebnf.Expression
}

const defaultMode = "DEFAULT_MODE"

// An antlrReader reads a file such as
//
//	grammar Sum;
//	sum    : left=NUMBER ('+' NUMBER)* EOF # Add ;
//	NUMBER : [0-9]+ ;
//	SPACE  : ' ' -> skip ;
type antlrReader struct {
	generator.CodeReader
	file    *antlrFile
	rule    *antlrRule // the one being read
	inLexer bool
}

// parseANTLR reads the draft's current file.
func parseANTLR(d *draft.Draft) *antlrFile {
	return generator.ReadCode(d, generator.AntlrCode, readANTLRFile)
}

func readANTLRFile(code generator.CodeReader) *antlrFile {
	d := code.Draft
	r := antlrReader{CodeReader: code, file: &antlrFile{File: d.File}}
	r.file.isLexer = r.takeWord("lexer")
	r.takeWord("parser")
	if !r.takeWord("grammar") {
		r.FailExpecting(`a line such as "grammar Name;"`)
	}
	r.name()
	r.Need(";")
	mode := defaultMode
	for r.MoreCode() && !d.Stopped() {
		switch {
		case r.takeWord("import"):
			r.importList()
		case r.takeBlock("options"):
			r.options()
		case r.takeBlock("tokens"):
			r.file.declared = append(r.file.declared, r.nameList()...)
		case r.takeBlock("channels"):
			r.nameList()
		case r.skipNamedAction():
		case r.takeWord("mode"):
			mode = r.name().Name
			r.Need(";")
		default:
			r.readRule(mode)
		}
	}
	return r.file
}

func inANTLRName(c rune) bool { return reading.InWord(c) && c != '-' }

// isTokenName tells the name of a token from that of a parser rule.
func isTokenName(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

func (r *antlrReader) atName() bool { return r.MoreCode() && inANTLRName(r.Peek()) }

func (r *antlrReader) name() reading.Mention {
	if !r.atName() {
		r.FailExpecting("a name")
	}
	at := r.At
	return reading.Mention{Name: r.While(inANTLRName), At: at}
}

func (r *antlrReader) takeWord(word string) bool {
	if !r.Sees(word) {
		return false
	}
	following, _ := utf8.DecodeRuneInString(r.Rest()[len(word):])
	return !inANTLRName(following) && r.Take(word)
}

// takeBlock takes a word and "{". Without the brace, the word may be the name of a rule.
func (r *antlrReader) takeBlock(word string) bool {
	start := r.At
	if r.takeWord(word) && r.Accept("{") {
		return true
	}
	r.backTo(start)
	return false
}

// backTo goes back to an offset, unless an error has ended the reading.
func (r *antlrReader) backTo(at int) {
	if r.At < r.End {
		r.At = at
	}
}

func (r *antlrReader) importList() {
	for more := true; more; more = r.Accept(",") {
		imported := r.name()
		if r.Accept("=") { // that was a label
			imported = r.name()
		}
		r.file.imports = append(r.file.imports, imported)
	}
	r.Need(";")
}

// options reads the rest of an options block.
func (r *antlrReader) options() {
	for r.atName() {
		option := r.name()
		r.Need("=")
		value := r.optionValue()
		if option.Name == "tokenVocab" {
			r.file.vocabulary = value
		}
		r.Need(";")
	}
	r.Need("}")
}

func (r *antlrReader) optionValue() reading.Mention {
	r.MoreCode()
	value := reading.Mention{At: r.At}
	switch {
	case r.StartsWith("'"):
		value.Name = r.Literal()
	case !r.SkipCode("{", "}"):
		value.Name = r.dottedName()
	}
	return value
}

func (r *antlrReader) dottedName() string {
	parts := []string{r.name().Name}
	for r.Accept(".") {
		parts = append(parts, r.name().Name)
	}
	return strings.Join(parts, ".")
}

// nameList reads the rest of a block of tokens or channels.
func (r *antlrReader) nameList() (names []string) {
	for r.atName() {
		names = append(names, r.name().Name)
		if !r.Accept(",") {
			break
		}
	}
	r.Need("}")
	return names
}

// skipNamedAction skips code such as @parser::members {…}, if it comes next.
func (r *antlrReader) skipNamedAction() bool {
	if !r.Accept("@") {
		return false
	}
	r.name()
	if r.Accept("::") {
		r.name()
	}
	r.needCode("{", "}")
	return true
}

func (r *antlrReader) needCode(opener, closer string) {
	if !r.SkipCode(opener, closer) {
		r.Need(opener)
	}
}

// takeModifier takes a word if the name of a rule follows. Otherwise the word is that name.
func (r *antlrReader) takeModifier(word string) {
	start := r.At
	if !r.takeWord(word) {
		return
	}
	after := r.At
	isProperty := r.takeWord("returns") || r.takeWord("locals") || r.takeWord("throws") || r.takeBlock("options")
	if isProperty || !r.atName() {
		after = start
	}
	r.backTo(after)
}

func (r *antlrReader) readRule(mode string) {
	rule := &antlrRule{file: r.File, mode: mode}
	for _, modifier := range []string{"public", "private", "protected"} {
		r.takeModifier(modifier)
	}
	rule.isFragment = r.takeWord("fragment")
	r.MoreCode()
	rule.Name = &ebnf.Name{StringPos: r.Here(), String: r.name().Name}
	r.rule = rule
	r.inLexer = isTokenName(rule.Name.String)
	r.SkipCode("[", "]")
	for r.skipRuleProperty() {
		continue
	}
	r.Need(":")
	rule.Expr = r.alternatives()
	r.Need(";")
	if !r.inLexer && needsPrecedence(rule) {
		r.omit(generator.Precedence, rule.Pos().Offset)
	}
	for r.takeWord("catch") {
		r.needCode("[", "]")
		r.needCode("{", "}")
	}
	if r.takeWord("finally") {
		r.needCode("{", "}")
	}
	if r.inLexer {
		r.file.lexerRules = append(r.file.lexerRules, rule)
	} else {
		r.file.parserRules = append(r.file.parserRules, rule)
	}
}

// skipRuleProperty skips one of the parts that may stand before a colon, if one comes next.
func (r *antlrReader) skipRuleProperty() bool {
	switch {
	case r.takeWord("returns"), r.takeWord("locals"):
		r.needCode("[", "]")
	case r.takeWord("throws"):
		for more := true; more; more = r.Accept(",") {
			r.dottedName()
		}
	case r.takeBlock("options"):
		r.options()
	default:
		return r.skipNamedAction()
	}
	return true
}

// needsPrecedence reports whether a rule has itself as both a first and a last symbol. ANTLR then
// takes the order of the alternatives for their precedence.
func needsPrecedence(rule *antlrRule) bool {
	isItself := func(e ebnf.Expression) bool {
		name, isName := e.(*ebnf.Name)
		return isName && name.String == rule.Name.String
	}
	var opens, closes bool
	alternatives, _ := rule.Expr.(ebnf.Alternative)
	for _, e := range alternatives {
		if symbols, _ := e.(ebnf.Sequence); len(symbols) > 1 {
			opens = opens || isItself(symbols[0])
			closes = closes || isItself(symbols[len(symbols)-1])
		}
	}
	return opens && closes
}
