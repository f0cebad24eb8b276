package pipeline_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"reflect"
	"strings"
	"testing"

	"mcfc/automaton"
	"mcfc/grammar"
	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
)

// go doc shows no fields of an alias, so its comment lists them. The types cannot move to
// public packages without a change that the check of the API counts as a break.
func TestTheCommentOfEachAliasListsItsFields(t *testing.T) {
	for path, aliases := range map[string]map[string]reflect.Type{
		"grammar/grammar.go": {
			"Position":   reflect.TypeFor[grammar.Position](),
			"Diagnostic": reflect.TypeFor[grammar.Diagnostic](),
			"InputError": reflect.TypeFor[grammar.InputError](),
		},
		"automaton/automaton.go": {"InputError": reflect.TypeFor[automaton.InputError]()},
		"pipeline/budget.go": {
			"LimitError": reflect.TypeFor[pipeline.LimitError](),
			"Progress":   reflect.TypeFor[pipeline.Progress](),
		},
	} {
		file, err := parser.ParseFile(token.NewFileSet(), testkit.Path(path), nil, parser.ParseComments)
		testkit.NoError(t, err)
		comments := map[string]string{}
		for _, d := range file.Decls {
			if d, ok := d.(*ast.GenDecl); ok && d.Tok == token.TYPE {
				comments[d.Specs[0].(*ast.TypeSpec).Name.Name] = d.Doc.Text()
			}
		}
		for name, alias := range aliases {
			var listed, fields []string
			for _, line := range strings.Split(comments[name], "\n\t")[1:] {
				listed = append(listed, strings.Fields(line)[0])
			}
			for field := range alias.Fields() {
				fields = append(fields, field.Name)
			}
			testkit.Equal(t, name, listed, fields)
		}
	}
}
