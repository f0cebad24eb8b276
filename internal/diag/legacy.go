package diag

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"mcfc/grammar/diagnostic"
)

// A byte that is not UTF-8 may stand in a comment. In the Text of a Legacy file, each such byte
// is a character from the end of the last private use area: 0xE9 is U+10FFE9.
const legacyBase = 0x10FF00

// StandIn returns the character that stands for a byte in a Legacy file.
func StandIn(b byte) rune { return legacyBase + rune(b) }

func isStandIn(r rune) bool { return r >= legacyBase+utf8.RuneSelf }

// HasLegacyByte reports whether a part of f's text has a byte that is not UTF-8.
func (f *File) HasLegacyByte(s string) bool { return f.Legacy && strings.ContainsFunc(s, isStandIn) }

// Bytes returns a part of f's text as the file has it.
func (f *File) Bytes(s string) string {
	if !f.HasLegacyByte(s) {
		return s
	}
	var original []byte
	for _, r := range s {
		if isStandIn(r) {
			original = append(original, byte(r-legacyBase))
		} else {
			original = utf8.AppendRune(original, r)
		}
	}
	return string(original)
}

// ByteError returns the error for a byte at an offset that is not UTF-8.
func (f *File) ByteError(offset int, b byte) Diagnostic {
	const message = "byte 0x%02X is not UTF-8: this looks like a legacy code page, such as Windows-1252"
	return f.describe(offset, fmt.Sprintf(message, b)).
		WithHint("save the file as UTF-8, for example with iconv -f WINDOWS-1252 -t UTF-8").
		WithCode(diagnostic.Encoding)
}

// LegacyError returns the error for the first such byte from an offset on, or else in the whole file.
func (f *File) LegacyError(from int) Diagnostic {
	from = min(from, len(f.Text))
	at := strings.IndexFunc(f.Text[from:], isStandIn)
	if at < 0 {
		from = 0
		at = max(0, strings.IndexFunc(f.Text, isStandIn))
	}
	r, _ := utf8.DecodeRuneInString(f.Text[from+at:])
	return f.ByteError(from+at, byte(r-legacyBase))
}

// shown returns a line with the replacement character for each such byte.
func (f *File) shown(line string) string {
	if !f.HasLegacyByte(line) {
		return line
	}
	return strings.Map(func(r rune) rune {
		if isStandIn(r) {
			return utf8.RuneError
		}
		return r
	}, line)
}
