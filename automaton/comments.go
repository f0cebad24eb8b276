package automaton

import (
	"slices"
	"strings"

	"mcfc/internal/text"
)

// comments holds the comments of a file, by the line of the printed table that they
// belong to. An empty comment is a blank line.
type comments struct {
	above   map[int][]string
	beside  map[int]string
	pending []string // read since the last statement
}

func (c *comments) addLine(comment string) {
	if n := len(c.pending); comment != "" || n == 0 || c.pending[n-1] != "" {
		c.pending = append(c.pending, comment)
	}
}

// attach gives a line the pending comments, and one beside it. The three header
// lines may be repeated or reordered, so no blank line is kept above them.
func (c *comments) attach(line int, beside string) {
	if c.above == nil {
		c.above = map[int][]string{}
		c.beside = map[int]string{}
	}
	if line < len(keywords) {
		c.pending = slices.DeleteFunc(append(c.pending, c.beside[line]), func(comment string) bool {
			return comment == ""
		})
		delete(c.beside, line)
	}
	if len(c.pending) > 0 {
		c.above[line] = append(c.above[line], c.pending...)
		c.pending = nil
	}
	if beside != "" {
		c.beside[line] = beside
	}
}

func (c *comments) writeLine(out text.Writer, line int, statement string) {
	for _, comment := range c.above[line] {
		out.Print(comment, "\n")
	}
	if beside := c.beside[line]; beside != "" {
		statement += "  " + beside
	}
	out.Print(statement, "\n")
}

func (c *comments) writeClosing(out text.Writer) {
	for i, comment := range c.pending {
		if comment != "" || i+1 < len(c.pending) {
			out.Print(comment, "\n")
		}
	}
}

// Comments are the lines of comment in a table, without their "#".
type Comments struct {
	Opening []string         // at the top
	Above   map[int][]string // by the index of the transition that follows them
}

// Comments returns the comments that stand on lines of their own.
func (t *Table) Comments() Comments {
	all := Comments{Above: map[int][]string{}}
	for line := range len(keywords) + len(t.transitions) {
		for _, comment := range t.comments.above[line] {
			words := strings.TrimSpace(strings.TrimPrefix(comment, "#"))
			switch i := line - len(keywords); {
			case words == "":
			case i < 0:
				all.Opening = append(all.Opening, words)
			default:
				all.Above[i] = append(all.Above[i], words)
			}
		}
	}
	return all
}

// WithComments returns a table like t that has only these comments.
func (t *Table) WithComments(all Comments) *Table {
	marked := func(lines []string) (comments []string) {
		for line := range strings.Lines(strings.Join(lines, "\n")) {
			comments = append(comments, strings.TrimSpace("# "+line))
		}
		return comments
	}
	commented := *t
	commented.comments = comments{above: map[int][]string{0: marked(all.Opening)}}
	for i, lines := range all.Above {
		commented.comments.above[len(keywords)+i] = append([]string{""}, marked(lines)...)
	}
	return &commented
}
