// Package lsp is the language server. It uses mcfc as any embedder would, by its public API alone.
//
// An edit only changes a document's text. The document is checked when no message is waiting,
// or before the next request, so of several quick edits only the last is checked.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"io"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// ErrNoShutdown says that the client left without asking the server to shut down.
var ErrNoShutdown = errors.New("the client left without a shutdown")

type server struct {
	ctx       context.Context // of the message that is being handled
	out       io.Writer
	err       error // of writing
	documents map[protocol.DocumentUri]*document
	unchecked []*document

	initialized, shutDown bool
}

// Serve answers one client until that exits, or its input ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{out: out, documents: map[protocol.DocumentUri]*document{}}
	inbox := newInbox(ctx, in)
	for s.err == nil {
		if len(inbox.letters) == 0 {
			s.checkDocuments(inbox.untilNextEdit(ctx))
		}
		l, more := <-inbox.letters
		if !more || l.Method == protocol.MethodExit {
			s.checkDocuments(ctx)
			break
		}
		s.receive(l)
		inbox.answered(l.ID)
	}
	if s.err == nil && !s.shutDown {
		return ErrNoShutdown
	}
	return s.err
}

func (s *server) send(m message) {
	if s.err == nil {
		s.err = writeMessage(s.out, m)
	}
}

func (s *server) receive(l letter) {
	s.ctx = l.ctx
	switch {
	case l.fault != nil:
		s.send(message{ID: l.ID, Error: l.fault})
	case l.isResponse(): // the server has asked nothing
	case l.ID != nil:
		s.send(s.respond(&l.message))
	case s.initialized && !s.shutDown:
		s.notice(&l.message)
	}
}

// notice handles a notification. It has nowhere to report a failure.
func (s *server) notice(m *message) {
	switch m.Method {
	case protocol.MethodTextDocumentDidOpen:
		notify(m, s.open)
	case protocol.MethodTextDocumentDidChange:
		notify(m, s.change)
	case protocol.MethodTextDocumentDidClose:
		notify(m, s.close)
	}
}

func notify[Params any](m *message, method func(Params)) {
	var params Params
	if json.Unmarshal(m.Params, &params) == nil {
		method(params)
	}
}

func (s *server) respond(request *message) message {
	s.checkDocuments(s.ctx)
	result := json.RawMessage(nil)
	err := s.ctx.Err()
	if err == nil {
		result, err = s.answer(request)
	}
	response := message{ID: request.ID}
	known, hasCode := errors.AsType[*failure](err)
	switch {
	case err == nil:
		response.Result = result
	case hasCode:
		response.Error = known
	case errors.Is(err, context.Canceled):
		response.Error = &failure{requestCancelled, "the request was cancelled"}
	default:
		response.Error = &failure{requestFailed, err.Error()}
	}
	return response
}

func (s *server) answer(request *message) (json.RawMessage, error) {
	initializes := request.Method == protocol.MethodInitialize
	switch {
	case s.shutDown:
		return nil, &failure{invalidRequest, "the server has shut down"}
	case initializes && s.initialized:
		return nil, &failure{invalidRequest, "the server is initialized already"}
	case !initializes && !s.initialized:
		return nil, &failure{serverNotInitialized, "the first request must be initialize"}
	}
	switch request.Method {
	case protocol.MethodInitialize:
		s.initialized = true
		return json.Marshal(capabilities())
	case protocol.MethodShutdown:
		s.shutDown = true
		return null, nil
	case protocol.MethodTextDocumentDefinition:
		return call(request, s.definition)
	case protocol.MethodTextDocumentReferences:
		return call(request, s.references)
	case protocol.MethodTextDocumentRename:
		return call(request, s.rename)
	case protocol.MethodTextDocumentCompletion:
		return call(request, s.complete)
	case protocol.MethodTextDocumentHover:
		return call(request, s.hover)
	case protocol.MethodTextDocumentSemanticTokensFull:
		return call(request, s.semanticTokens)
	case protocol.MethodTextDocumentFormatting:
		return call(request, s.format)
	}
	return nil, &failure{methodNotFound, "unknown method " + request.Method}
}

func capabilities() protocol.InitializeResult {
	return protocol.InitializeResult{
		ServerInfo: &protocol.InitializeResultServerInfo{Name: "mcfc"},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:           protocol.TextDocumentSyncKindFull,
			DefinitionProvider:         true,
			ReferencesProvider:         true,
			RenameProvider:             true,
			CompletionProvider:         &protocol.CompletionOptions{},
			HoverProvider:              true,
			DocumentFormattingProvider: true,
			SemanticTokensProvider: protocol.SemanticTokensOptions{
				Legend: protocol.SemanticTokensLegend{TokenTypes: tokenTypes, TokenModifiers: []string{}},
				Full:   true,
			},
		},
	}
}

func call[Params, Result any](request *message, method func(Params) (Result, error)) (json.RawMessage, error) {
	var params Params
	if json.Unmarshal(request.Params, &params) != nil || request.Params[0] != '{' {
		return nil, &failure{invalidParams, "the parameters do not fit " + request.Method}
	}
	result, err := method(params)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}
