package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// The codes of errors in JSON-RPC 2.0 and in the Language Server Protocol.
const (
	parseError           = -32700
	invalidRequest       = -32600
	methodNotFound       = -32601
	invalidParams        = -32602
	serverNotInitialized = -32002
	requestCancelled     = -32800
	requestFailed        = -32803
)

// A failure is the error of a response.
type failure struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

func (f *failure) Error() string { return f.Message }

// A message is a request, a notification or a response. Its id is kept as it was written.
type message struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   *failure        `json:"error,omitempty"`
}

const version = "2.0"

var null = json.RawMessage("null")

func (m *message) isResponse() bool { return m.Method == "" && (m.Result != nil || m.Error != nil) }

// decode returns a message, or else one that holds only the id to which the failure is sent.
func decode(body []byte) (message, *failure) {
	var m message
	err := json.Unmarshal(body, &m)
	if _, isNoJSON := errors.AsType[*json.SyntaxError](err); isNoJSON {
		return message{ID: null}, &failure{parseError, err.Error()}
	}
	idFits := m.ID == nil || strings.ContainsRune(`"-0123456789n`, rune(m.ID[0]))
	if err == nil && idFits && m.Version == version && (m.Method != "" || m.isResponse()) {
		return m, nil
	}
	if m.ID == nil || !idFits {
		m.ID = null
	}
	const expected = `a request is an object with "jsonrpc": "2.0", a method, and an id that is a number or a string`
	return message{ID: m.ID}, &failure{invalidRequest, expected}
}

func writeMessage(w io.Writer, m message) error {
	m.Version = version
	body, err := json.Marshal(m)
	if err == nil {
		_, err = fmt.Fprintf(w, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	return err
}

// readMessage returns the next body. After a damaged header, it passes over everything up to
// the next length that it can use.
func readMessage(r *bufio.Reader) ([]byte, error) {
	const header = "content-length:"
	length := -1
	for {
		line, err := r.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return nil, err
		}
		field := strings.ToLower(strings.TrimSpace(string(line)))
		at := strings.LastIndex(field, header)
		switch {
		case at >= 0:
			length = contentLength(field[at+len(header):])
		case field == "" && length > maxDocument:
			return readLargeBody(io.LimitReader(r, int64(length)))
		case field == "" && length >= 0:
			return io.ReadAll(io.LimitReader(r, int64(length)))
		}
	}
}

// contentLength returns -1 for a length that cannot be meant.
func contentLength(value string) int {
	length, err := strconv.ParseInt(strings.TrimSpace(value), 10, 32)
	if err != nil {
		return -1
	}
	return int(length)
}

// maxDocument is the size of the largest file that mcfc reads, in bytes.
const maxDocument = 256 << 20

// tooLarge takes the place of a text that is over maxDocument. No grammar has a NUL byte.
const tooLarge = "\x00too large"

// readLargeBody reads JSON, and puts tooLarge in place of each string that is over maxDocument.
// Decoding such a string would take many seconds.
func readLargeBody(r io.Reader) ([]byte, error) {
	var s shortener
	_, err := io.Copy(&s, r)
	return s.kept, err
}

// A shortener follows the strings in JSON as it is written to it.
type shortener struct {
	kept              []byte
	inString, escaped bool
	start, size       int // of the string: where its content starts in kept, and the least that it decodes to
}

func (s *shortener) Write(p []byte) (int, error) {
	for _, b := range p {
		switch {
		case s.escaped:
			s.escaped = false
			if b == 'u' {
				s.size -= len("0000")
			}
		case b == '"':
			s.quote()
		case s.inString:
			s.escaped = b == '\\'
			s.size++
		}
		if !s.inString || s.size <= maxDocument {
			s.kept = append(s.kept, b)
		}
		if s.size > maxDocument { // it stays over, whatever escapes follow
			s.size = 2 * maxDocument
		}
	}
	return len(p), nil
}

// quote starts or ends a string.
func (s *shortener) quote() {
	if s.inString && s.size > maxDocument {
		s.kept = append(s.kept[:s.start], `\u0000`+tooLarge[1:]...)
	}
	s.inString = !s.inString
	s.start = len(s.kept) + 1
	s.size = 0
}
