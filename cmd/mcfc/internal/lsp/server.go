// Package lsp is the language server. It uses mcfc as any embedder would, by its public API alone.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"
)

// maxMessage is the size of the largest message that is read, in bytes.
const maxMessage = 1 << 29

// ErrNoShutdown says that the client left without asking the server to shut down.
var ErrNoShutdown = errors.New("the client left without a shutdown")

type server struct {
	ctx       context.Context
	out       io.Writer
	err       error // of writing
	documents map[protocol.DocumentUri]*document
	shutDown  bool
}

// Serve answers one client until that exits, or its input ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	s := &server{ctx: ctx, out: out, documents: map[protocol.DocumentUri]*document{}}
	for messages := bufio.NewReader(in); s.err == nil; {
		body, err := readMessage(messages)
		if err != nil {
			break
		}
		var request jsonrpc2.Request
		switch err := json.Unmarshal(body, &request); {
		case err != nil:
			s.send(unreadable{Version: "2.0", Error: &jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: err.Error()}})
		case request.Method == "exit":
			return s.ending()
		default:
			s.answer(&request)
		}
	}
	return s.ending()
}

// unreadable is the response to a message whose id is not known.
type unreadable struct {
	Version string          `json:"jsonrpc"`
	ID      *jsonrpc2.ID    `json:"id"`
	Error   *jsonrpc2.Error `json:"error"`
}

func (s *server) ending() error {
	if s.err == nil && !s.shutDown {
		return ErrNoShutdown
	}
	return s.err
}

// readMessage returns the next body. The library's reader gives up at a damaged header, where
// this one passes over everything up to the next length that it can use.
func readMessage(r *bufio.Reader) ([]byte, error) {
	const header = "content-length:"
	for length := -1; ; {
		line, err := r.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return nil, err
		}
		field := strings.ToLower(strings.TrimSpace(string(line)))
		if at := strings.LastIndex(field, header); at >= 0 {
			if length, err = strconv.Atoi(strings.TrimSpace(field[at+len(header):])); err != nil || length > maxMessage {
				length = -1
			}
		} else if field == "" && length >= 0 {
			return io.ReadAll(io.LimitReader(r, int64(length)))
		}
	}
}

func (s *server) send(message any) {
	if s.err == nil {
		s.err = jsonrpc2.VSCodeObjectCodec{}.WriteObject(s.out, message)
	}
}

func (s *server) answer(request *jsonrpc2.Request) {
	result, err := s.handle(request)
	if request.Notif {
		return
	}
	response := jsonrpc2.Response{ID: request.ID}
	if failure, hasCode := errors.AsType[*jsonrpc2.Error](err); hasCode {
		response.Error = failure
	} else if err != nil {
		const requestFailed = -32803
		response.Error = &jsonrpc2.Error{Code: requestFailed, Message: err.Error()}
	} else {
		response.Result = &result
	}
	s.send(response)
}

func (s *server) handle(request *jsonrpc2.Request) (json.RawMessage, error) {
	if s.shutDown {
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server has shut down"}
	}
	switch request.Method {
	case protocol.MethodInitialize:
		return json.Marshal(protocol.InitializeResult{ServerInfo: &protocol.InitializeResultServerInfo{Name: "mcfc"}, Capabilities: protocol.ServerCapabilities{
			TextDocumentSync: protocol.TextDocumentSyncKindFull, DefinitionProvider: true, ReferencesProvider: true, RenameProvider: true,
			CompletionProvider: &protocol.CompletionOptions{}, HoverProvider: true, DocumentFormattingProvider: true,
		}})
	case protocol.MethodShutdown:
		s.shutDown = true
		return json.Marshal(nil)
	case protocol.MethodTextDocumentDidOpen:
		return call(request, s.open)
	case protocol.MethodTextDocumentDidChange:
		return call(request, s.change)
	case protocol.MethodTextDocumentDidClose:
		return call(request, s.close)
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
	case protocol.MethodTextDocumentFormatting:
		return call(request, s.format)
	}
	return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "unknown method " + request.Method}
}

func call[Params, Result any](request *jsonrpc2.Request, method func(Params) (Result, error)) (json.RawMessage, error) {
	var params Params
	if request.Params == nil || json.Unmarshal(*request.Params, &params) != nil {
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: "the parameters do not fit " + request.Method}
	}
	result, err := method(params)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}
