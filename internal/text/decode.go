// Package text is the one way that text enters and leaves mcfc: decoding,
// quoting, words, and escaping for Graphviz.
package text

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"mcfc/internal/diag"
	"mcfc/internal/work"
)

// MaxSize is the greatest size in bytes of a file that mcfc reads or writes.
const MaxSize = 256 << 20

const byteOrderMark = "\uFEFF"

// CheckSize returns a *work.LimitError if size is over MaxSize.
func CheckSize(stage string, size int) error {
	if size <= MaxSize {
		return nil
	}
	return &work.LimitError{Stage: stage, What: "the size in bytes", Limit: MaxSize,
		Advice: "use a smaller grammar or fewer factors"}
}

// Decode turns UTF-8, or UTF-16 with a byte-order mark, into NFC text whose
// lines end in "\n". It refuses every other encoding.
func Decode(name string, data []byte) (*diag.File, error) {
	if err := CheckSize("reading "+name, len(data)); err != nil {
		return nil, err
	}
	in := open(bytes.NewReader(data))
	var all strings.Builder
	all.Grow(len(data))
	if _, err := io.Copy(&all, in.utf8); err != nil {
		return nil, err
	}
	return in.clean(&diag.File{Name: name, Text: all.String()})
}

// Lines decodes a stream as Decode does, a line at a time as lines arrive.
func Lines(name string, r io.Reader) iter.Seq2[*diag.File, error] {
	return func(yield func(*diag.File, error) bool) {
		in := open(r)
		lines := bufio.NewScanner(in.utf8)
		lines.Buffer(nil, MaxSize)
		number := 0
		for lines.Scan() {
			for line := range strings.SplitSeq(lines.Text(), "\r") {
				if !yield(in.clean(&diag.File{Name: name, Text: line, LinesBefore: number})) {
					return
				}
				number++
			}
		}
		if err := lines.Err(); err != nil {
			yield(nil, fmt.Errorf("reading %s: %w", name, err))
		}
	}
}

// An input is a stream that has been turned into UTF-8 if it was UTF-16.
type input struct {
	utf8     io.Reader
	wasUTF16 bool
}

func open(r io.Reader) input {
	buffered := bufio.NewReader(r)
	if first, _ := buffered.Peek(1); len(first) == 0 || first[0] < 0xFE {
		return input{utf8: buffered}
	}
	if mark, _ := buffered.Peek(2); string(mark) != "\xFF\xFE" && string(mark) != "\xFE\xFF" {
		return input{utf8: buffered}
	}
	decoder := unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM).NewDecoder()
	return input{utf8: decoder.Reader(buffered), wasUTF16: true}
}

func (in input) clean(f *diag.File) (*diag.File, error) {
	f.Text = strings.TrimLeft(f.Text, byteOrderMark)
	if strings.Contains(f.Text, "\r") {
		f.Text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(f.Text)
	}
	const resave = "save the file as UTF-8"
	if at := strings.IndexByte(f.Text, 0); at >= 0 {
		return nil, f.Errorf(at, "NUL byte: this is binary data, UTF-32, or UTF-16 without a byte-order mark").
			WithHint(resave).Err()
	}
	if at := strings.Index(f.Text, "\x1b["); at >= 0 {
		return nil, f.Errorf(at, "a terminal colour code: this text was captured from a screen").
			WithHint("save it without colours").Err()
	}
	if !in.wasUTF16 && utf8.ValidString(f.Text) {
		f.Text = Normal(f.Text)
		return f, nil
	}
	for at, r := range f.Text {
		switch {
		case r != utf8.RuneError:
		case in.wasUTF16:
			return nil, f.Errorf(at, "damaged UTF-16").WithHint(resave).Err()
		case !strings.HasPrefix(f.Text[at:], string(utf8.RuneError)):
			return nil, f.Errorf(at, "byte 0x%02X is not UTF-8: this looks like a legacy code page, such as Windows-1252", f.Text[at]).
				WithHint(resave + ", for example with iconv -f WINDOWS-1252 -t UTF-8").Err()
		}
	}
	f.Text = Normal(f.Text)
	return f, nil
}

// Normal returns s in NFC, the form in which terminals and names are compared.
func Normal(s string) string { return norm.NFC.String(s) }

// A Writer buffers output, keeps the first error for Flush, and refuses to
// write more than Decode would read back.
type Writer struct {
	*bufio.Writer
}

// NewWriter returns a Writer on w.
func NewWriter(w io.Writer) Writer {
	return Writer{bufio.NewWriterSize(&limitedWriter{w: w}, 64<<10)}
}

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
