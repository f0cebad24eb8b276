package grammar

import (
	"context"

	"mcfc/grammar/internal/draft"
	"mcfc/grammar/internal/native"
	"mcfc/internal/text"
)

// Parse reads a grammar in the native syntax. The name is for messages. Bad
// input gives an *InputError.
func Parse(ctx context.Context, name string, data []byte) (*Grammar, error) {
	f, err := text.DecodeSource(name, data)
	if err != nil {
		return nil, err
	}
	return seal(native.Read(draft.New(ctx, f)))
}
