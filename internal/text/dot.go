package text

import (
	"strconv"
	"strings"
	"unicode"
)

// DOTLabel returns a Graphviz string that shows each of lines literally.
func DOTLabel(lines ...string) string {
	const longestPiece = 4096 // Graphviz refuses long strings, but joins short ones
	var b strings.Builder
	b.WriteByte('"')
	pieceStart := 0
	for i, line := range lines {
		if i > 0 {
			b.WriteString(`\n`)
		}
		for _, r := range line {
			if b.Len()-pieceStart > longestPiece {
				b.WriteString(`" + "`)
				pieceStart = b.Len()
			}
			switch {
			case r == '"' || r == '\\':
				b.WriteString(`\` + string(r))
			case r == '&':
				b.WriteString("&amp;")
			case unicode.IsControl(r):
				b.WriteString(`\` + strings.Trim(strconv.QuoteRune(r), "'"))
			default:
				b.WriteRune(r)
			}
		}
	}
	b.WriteByte('"')
	return b.String()
}
