package lsp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"mcfc/grammar"
	"mcfc/grammar/language"
)

// uses returns the name at a position, or just before it, and all its uses.
func (s *server) uses(p protocol.TextDocumentPositionParams) (d *document, name grammar.Name, all []grammar.Name, err error) {
	d, err = s.document(p.TextDocument.URI)
	if err != nil {
		return nil, name, nil, err
	}
	offset := d.offset(p.Position)
	for _, n := range d.outline.Names {
		if n.Range.Start <= offset && offset <= n.Range.End {
			name = n
		}
	}
	return d, name, d.usesOf(name), nil
}

func (d *document) usesOf(name grammar.Name) (all []grammar.Name) {
	for _, n := range d.outline.Names {
		if n.Text == name.Text && n.Variable == name.Variable && (!n.Variable || n.Statement == name.Statement) {
			all = append(all, n)
		}
	}
	return all
}

func (s *server) locations(p protocol.TextDocumentPositionParams, wanted func(grammar.Name) bool) (found []protocol.Location, err error) {
	d, _, all, err := s.uses(p)
	for _, n := range all {
		if wanted(n) {
			found = append(found, protocol.Location{URI: d.uri, Range: d.rangeOf(n.Range)})
		}
	}
	return found, err
}

func (s *server) definition(p protocol.DefinitionParams) ([]protocol.Location, error) {
	return s.locations(p.TextDocumentPositionParams, func(n grammar.Name) bool { return n.Defines })
}

func (s *server) references(p protocol.ReferenceParams) ([]protocol.Location, error) {
	return s.locations(p.TextDocumentPositionParams, func(n grammar.Name) bool {
		return !n.Defines || p.Context.IncludeDeclaration
	})
}

func (s *server) rename(p protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	d, name, all, err := s.uses(p.TextDocumentPositionParams)
	if err != nil || len(all) == 0 {
		return nil, cmp.Or(err, errors.New("there is no nonterminal or variable here"))
	}
	renamed := name
	renamed.Text = p.NewName
	if renamed.Text != name.Text && len(d.usesOf(renamed)) > 0 {
		return nil, fmt.Errorf("the name %s is taken", p.NewName)
	}
	var (
		edits []protocol.TextEdit
		after strings.Builder
		done  int
	)
	for _, n := range all {
		edits = append(edits, protocol.TextEdit{Range: d.rangeOf(n.Range), NewText: grammar.QuoteName(p.NewName)})
		after.WriteString(d.text[done:n.Range.Start] + grammar.QuoteName(p.NewName))
		done = n.Range.End
	}
	outline, err := grammar.ParseOutline(s.ctx, d.uri, []byte(after.String()+d.text[done:]))
	if err != nil || !readsAlike(s.ctx, outline, &d.outline) {
		return nil, cmp.Or(err, fmt.Errorf("with the name %q the file would be read differently", p.NewName))
	}
	return &protocol.WorkspaceEdit{Changes: map[protocol.DocumentUri][]protocol.TextEdit{d.uri: edits}}, nil
}

// readsAlike reports whether a renaming has kept every name and terminal what it was. Among bare
// terminals it may not, as a name can run into one or take its place.
func readsAlike(ctx context.Context, after, before *grammar.Outline) bool {
	sameRole := func(a, b grammar.Name) bool { return a.Variable == b.Variable && a.Defines == b.Defines }
	g, _, afterErr := after.Grammar(ctx)
	h, _, beforeErr := before.Grammar(ctx)
	return afterErr == nil && beforeErr == nil && hasErrors(after) == hasErrors(before) &&
		slices.EqualFunc(after.Names, before.Names, sameRole) && slices.Equal(g.Terminals(), h.Terminals())
}

// complete offers each nonterminal that has a rule.
func (s *server) complete(p protocol.CompletionParams) ([]protocol.CompletionItem, error) {
	d, err := s.document(p.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	items := []protocol.CompletionItem{}
	offered := map[string]bool{}
	offset := d.offset(p.Position)
	for _, n := range d.outline.Names {
		beingTyped := n.Range.End == offset
		if n.Defines && !n.Variable && !offered[n.Text] && !beingTyped {
			offered[n.Text] = true
			items = append(items, protocol.CompletionItem{
				Label: grammar.QuoteName(n.Text),
				Kind:  new(protocol.CompletionItemKindFunction),
			})
		}
	}
	return items, nil
}

func (s *server) hover(p protocol.HoverParams) (*protocol.Hover, error) {
	d, name, all, err := s.uses(p.TextDocumentPositionParams)
	if len(all) == 0 || name.Variable {
		return nil, err
	}
	g, _, err := d.outline.Grammar(s.ctx)
	if err != nil {
		return nil, err
	}
	about := grammar.QuoteName(name.Text) + " has no rule that can be read"
	for i := range g.Len() {
		if r := g.Rule(i); r.Head == name.Text {
			tuple, err := language.ShortestTuple(s.ctx, g, name.Text)
			if err != nil {
				return nil, err
			}
			about = fmt.Sprintf("%s has fan-out %d\n%s", grammar.QuoteName(name.Text), len(r.Components),
				describeTuple(tuple))
			break
		}
	}
	return &protocol.Hover{
		Contents: protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: about},
		Range:    new(d.rangeOf(name.Range)),
	}, nil
}

func describeTuple(tuple [][]string) string {
	if tuple == nil {
		return "it derives no tuple, or none that is short enough to show"
	}
	components := make([]string, len(tuple))
	for i, component := range tuple {
		quoted := fmt.Sprintf("%q", component)
		components[i] = cmp.Or(quoted[1:len(quoted)-1], `""`)
	}
	return "a shortest tuple: (" + strings.Join(components, ", ") + ")"
}
