package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"sync"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// An inbox reads ahead of the server, so that a message can stop the work that it makes needless.
type inbox struct {
	letters chan letter

	mu        sync.Mutex
	requests  map[string]context.CancelFunc // those that are not yet answered, by id
	stopCheck context.CancelFunc            // of the check that runs while the server is idle
}

// A letter is a message that has arrived.
type letter struct {
	message
	fault *failure        // if it is no valid message
	ctx   context.Context // is cancelled if the client cancels the request
}

func newInbox(ctx context.Context, in io.Reader) *inbox {
	const lettersAhead = 64
	b := &inbox{
		letters:   make(chan letter, lettersAhead),
		requests:  map[string]context.CancelFunc{},
		stopCheck: func() {},
	}
	go b.read(ctx, bufio.NewReader(in))
	return b
}

func (b *inbox) read(ctx context.Context, in *bufio.Reader) {
	defer close(b.letters)
	for {
		body, err := readMessage(in)
		if err != nil {
			return
		}
		l := letter{ctx: ctx}
		l.message, l.fault = decode(body)
		b.note(&l)
		select {
		case b.letters <- l:
		case <-ctx.Done():
			return
		}
	}
}

// note does what cannot wait for a letter's turn.
func (b *inbox) note(l *letter) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case l.ID != nil:
		l.ctx, b.requests[string(l.ID)] = context.WithCancel(l.ctx)
	case l.Method == protocol.MethodCancelRequest:
		var params struct{ ID json.RawMessage }
		_ = json.Unmarshal(l.Params, &params) // after an error there is no id
		if cancel := b.requests[string(params.ID)]; cancel != nil {
			cancel()
		}
	case l.Method == protocol.MethodTextDocumentDidChange || l.Method == protocol.MethodTextDocumentDidClose:
		b.stopCheck()
	}
}

// answered forgets a request.
func (b *inbox) answered(id json.RawMessage) {
	b.mu.Lock()
	defer b.mu.Unlock()
	delete(b.requests, string(id))
}

// untilNextEdit returns a context that the next edit cancels.
func (b *inbox) untilNextEdit(ctx context.Context) context.Context {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.stopCheck()
	ctx, b.stopCheck = context.WithCancel(ctx)
	return ctx
}
