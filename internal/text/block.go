package text

import (
	"fmt"
	"strings"
	"unicode"
)

// A Block is a range of characters that one terminal stands for.
type Block struct {
	First, Last rune
}

// String returns that terminal.
func (b Block) String() string { return fmt.Sprintf("[%U-%U]", b.First, b.Last) }

// ParseBlock is the inverse of Block.String.
func ParseBlock(terminal string) (b Block, ok bool) {
	if !strings.HasPrefix(terminal, "[U+") {
		return b, false
	}
	_, err := fmt.Sscanf(terminal, "[U+%X-U+%X]", &b.First, &b.Last)
	return b, err == nil && 0 < b.First && b.First < b.Last && b.Last <= unicode.MaxRune && b.String() == terminal
}
