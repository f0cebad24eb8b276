package lsp

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"mcfc/automaton"
	"mcfc/grammar"
	"mcfc/grammar/diagnostic"
	"mcfc/grammar/format"
)

// A document is the text of an open file, and what has been read from it.
type document struct {
	uri         protocol.DocumentUri
	isAutomaton bool
	text        string
	lines       []int // where each starts
	version     protocol.UInteger
	// The last place that position has found. The next is usually further along the same line.
	lastOffset, lastColumn int

	outline grammar.Outline
	write   func(io.Writer) error // prints it canonically; nil if it has errors, or is in a foreign format
}

func (d *document) setText(text string) {
	d.text = text
	d.lines = []int{0}
	d.lastOffset = 0
	d.lastColumn = 0
	for at := range len(text) {
		if text[at] == '\n' || text[at] == '\r' && !strings.HasPrefix(text[at:], "\r\n") {
			d.lines = append(d.lines, at+1)
		}
	}
}

// position turns an offset into a line and a column in UTF-16.
func (d *document) position(offset int) protocol.Position {
	next, _ := slices.BinarySearch(d.lines, offset+1)
	from, column := d.lines[next-1], 0
	if from <= d.lastOffset && d.lastOffset <= offset {
		from, column = d.lastOffset, d.lastColumn
	}
	for _, r := range d.text[from:offset] {
		column += utf16.RuneLen(r)
	}
	d.lastOffset = offset
	d.lastColumn = column
	return protocol.Position{Line: protocol.UInteger(next - 1), Character: protocol.UInteger(column)}
}

// offset is the inverse of position. A place past an end means that end.
func (d *document) offset(p protocol.Position) int {
	if int(p.Line) >= len(d.lines) {
		return len(d.text)
	}
	start, left := d.lines[p.Line], int(p.Character)
	for at, r := range d.text[start:] {
		if left <= 0 || r == '\n' || r == '\r' {
			return start + at
		}
		left -= utf16.RuneLen(r)
	}
	return len(d.text)
}

func (d *document) rangeOf(r diagnostic.Range) protocol.Range {
	return protocol.Range{Start: d.position(min(r.Start, len(d.text))), End: d.position(min(r.End, len(d.text)))}
}

// read returns the document's errors or warnings.
func (d *document) read(ctx context.Context, readImport func(name string) ([]byte, error)) []grammar.Diagnostic {
	data := []byte(d.text)
	name := path.Base(d.uri)
	d.outline = grammar.Outline{}
	d.write = nil
	if d.text == tooLarge || len(d.text) > maxDocument {
		return diagnosticsOf(fmt.Errorf("the document is over the limit of %d MiB, and is not checked",
			maxDocument>>20))
	}
	if d.isAutomaton {
		table, err := automaton.Parse(ctx, name, data)
		if err == nil {
			d.write = table.Write
		}
		return diagnosticsOf(err)
	}
	if format.Detect(data) != format.MCFG { // other tools name their files .mcfg too
		g, err := format.Parse(ctx, name, data, format.Options{ReadImport: readImport})
		bad, isBad := errors.AsType[*grammar.InputError](err)
		switch {
		case err == nil && format.Of(g) != format.MCFG:
			return placedIn(name, g.Warnings())
		case err != nil && (!isBad || bad.Guessed != string(format.MCFG)):
			return placedIn(name, diagnosticsOf(err))
		}
	}
	outline, err := grammar.ParseOutline(ctx, name, data)
	if err != nil {
		return diagnosticsOf(err)
	}
	d.outline = *outline
	if !hasErrors(outline) {
		g, _, err := outline.Grammar(ctx)
		if err != nil {
			return diagnosticsOf(err)
		}
		d.write = g.Write
	}
	return outline.Diagnostics
}

func hasErrors(o *grammar.Outline) bool { return len(o.Diagnostics) > 0 && !o.Diagnostics[0].Warning }

func diagnosticsOf(err error) []grammar.Diagnostic {
	if bad, ok := errors.AsType[*grammar.InputError](err); ok {
		return bad.Diagnostics
	}
	if err != nil {
		return []grammar.Diagnostic{{Code: diagnostic.Unsupported, Message: err.Error()}}
	}
	return nil
}

func (s *server) open(p protocol.DidOpenTextDocumentParams) {
	item := p.TextDocument
	d := &document{uri: item.URI, version: protocol.UInteger(item.Version)}
	d.isAutomaton = item.LanguageID == "tsa" || strings.HasSuffix(item.URI, ".tsa")
	d.setText(item.Text)
	s.documents[d.uri] = d
	s.unchecked = append(s.unchecked, d)
}

// changes is protocol.DidChangeTextDocumentParams, which would decode the text several times over.
type changes struct {
	TextDocument   protocol.VersionedTextDocumentIdentifier
	ContentChanges []protocol.TextDocumentContentChangeEvent
}

func (s *server) change(p changes) {
	d := s.documents[p.TextDocument.URI]
	if d == nil {
		return
	}
	for _, c := range p.ContentChanges {
		if c.Range != nil {
			start := d.offset(c.Range.Start)
			c.Text = d.text[:start] + c.Text + d.text[max(start, d.offset(c.Range.End)):]
		}
		d.setText(c.Text)
	}
	d.version = protocol.UInteger(p.TextDocument.Version)
	if !slices.Contains(s.unchecked, d) {
		s.unchecked = append(s.unchecked, d)
	}
}

func (s *server) close(p protocol.DidCloseTextDocumentParams) {
	delete(s.documents, p.TextDocument.URI)
	s.publish(&document{uri: p.TextDocument.URI}, nil)
}

// checkDocuments publishes the diagnostics of each edited document, until ctx is cancelled.
func (s *server) checkDocuments(ctx context.Context) {
	for ; len(s.unchecked) > 0; s.unchecked = s.unchecked[1:] {
		d := s.unchecked[0]
		if isOpen := s.documents[d.uri] == d; !isOpen {
			continue
		}
		diagnostics := d.read(ctx, func(name string) ([]byte, error) { return s.readBeside(d, name) })
		if ctx.Err() != nil {
			return
		}
		s.publish(d, diagnostics)
	}
}

func (s *server) document(uri protocol.DocumentUri) (*document, error) {
	if d := s.documents[uri]; d != nil {
		return d, nil
	}
	return nil, fmt.Errorf("%s is not open", uri)
}

func (s *server) publish(d *document, diagnostics []grammar.Diagnostic) {
	params := protocol.PublishDiagnosticsParams{URI: d.uri, Diagnostics: []protocol.Diagnostic{}}
	if d.version > 0 {
		params.Version = &d.version
	}
	for _, found := range diagnostics {
		severity := protocol.DiagnosticSeverityError
		if found.Warning {
			severity = protocol.DiagnosticSeverityWarning
		}
		if found.Hint != "" {
			found.Message += "\nhint: " + found.Hint
		}
		params.Diagnostics = append(params.Diagnostics, protocol.Diagnostic{
			Range:    d.rangeOf(found.Range),
			Severity: &severity,
			Code:     &protocol.IntegerOrString{Value: string(found.Code)},
			Source:   new("mcfc"),
			Message:  found.Message,
		})
	}
	encoded, err := json.Marshal(params)
	s.err = cmp.Or(s.err, err)
	s.send(message{Method: protocol.ServerTextDocumentPublishDiagnostics, Params: encoded})
}

func (s *server) format(p protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	d, err := s.document(p.TextDocument.URI)
	if err != nil || d.write == nil {
		return nil, err
	}
	var formatted strings.Builder
	if err := d.write(&formatted); err != nil || formatted.String() == d.text {
		return []protocol.TextEdit{}, err
	}
	return []protocol.TextEdit{{Range: d.rangeOf(diagnostic.Range{End: len(d.text)}), NewText: formatted.String()}}, nil
}
