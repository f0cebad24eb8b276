package grammar

import "mcfc/internal/text"

// ParseWord reads a word as the command line does. Its terminals have spaces between them, and
// may stand in double quotes. If each of the language's terminals is one character, the spaces
// may be left out. Bad input gives an *InputError.
func ParseWord(written string, terminals []string) ([]string, error) {
	f, err := text.Decode("<word>", []byte(written))
	if err != nil {
		return nil, err
	}
	return text.NewWordReader(terminals).Read(text.Whole(f))
}

// FormatWord writes a word so that ParseWord reads it back. The empty word is written "".
func FormatWord(word []string) string { return text.FormatWord(word) }
