package text

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
)

// A Writer buffers output, keeps the first error for Flush, and refuses to
// write more than Decode would read back.
type Writer struct {
	*bufio.Writer
}

// NewWriter returns a Writer on w.
func NewWriter(w io.Writer) Writer {
	return Writer{bufio.NewWriterSize(&limitedWriter{w: w}, 64<<10)}
}

// NewReportWriter returns a Writer for output that mcfc does not read back, and so has no limit.
func NewReportWriter(w io.Writer) Writer { return Writer{bufio.NewWriter(w)} }

// Print writes each of parts.
func (w Writer) Print(parts ...string) {
	for _, part := range parts {
		_, _ = w.WriteString(part) // Flush returns the error
	}
}

// Printf writes formatted text.
func (w Writer) Printf(format string, args ...any) { w.Print(fmt.Sprintf(format, args...)) }

type limitedWriter struct {
	w    io.Writer
	size int
}

func (l *limitedWriter) Write(p []byte) (int, error) {
	l.size += len(p)
	if err := CheckSize("writing", l.size); err != nil {
		return 0, err
	}
	return l.w.Write(p)
}

// Figure writes a number with 10 significant digits, or NA or Inf, as statistics programs do.
func Figure(x float64) string {
	switch {
	case math.IsNaN(x):
		return "NA"
	case math.IsInf(x, 1):
		return "Inf"
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
}
