package text

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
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

// WriteRanges writes the text of some items, in order. It calls appendRange for ranges of them on
// all cores, which saves from 5% to 15% of the time of C^3 of alice.mcfg.
func (w Writer) WriteRanges(count int, appendRange func(b []byte, from, to int) []byte) error {
	const itemsPerRange, rangesAhead, usualItemSize = 1024, 8, 128
	if count <= itemsPerRange {
		_, err := w.Write(appendRange(nil, 0, count))
		return err
	}
	var texts [rangesAhead]chan []byte
	start := func(from int, memory []byte) {
		done := make(chan []byte, 1)
		texts[from/itemsPerRange%rangesAhead] = done
		if from < count {
			memory = slices.Grow(memory[:0], itemsPerRange*usualItemSize)
			go func() { done <- appendRange(memory, from, min(from+itemsPerRange, count)) }()
		}
	}
	for i := range rangesAhead {
		start(i*itemsPerRange, nil)
	}
	for from := 0; from < count; from += itemsPerRange {
		next := <-texts[from/itemsPerRange%rangesAhead]
		if _, err := w.Write(next); err != nil {
			return err
		}
		start(from+rangesAhead*itemsPerRange, next)
	}
	return nil
}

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
