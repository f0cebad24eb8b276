package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"mcfc/grammar"
	"mcfc/pipeline"
)

const (
	quietTime   = time.Second // work that ends sooner shows no progress
	redrawEvery = 100 * time.Millisecond
)

// A console is standard error. On a terminal its last line may show progress.
type console struct {
	mu         sync.Mutex
	w          io.Writer
	isTerminal bool
	nextDraw   time.Time
	drawn      int // the width of the progress line
}

func newConsole(f *os.File) *console {
	return &console{w: f, isTerminal: term.IsTerminal(int(f.Fd())), nextDraw: time.Now().Add(quietTime)}
}

// write has nowhere to report a failure.
func (c *console) write(s string) { _, _ = io.WriteString(c.w, s) }

func (c *console) erase() {
	if c.drawn > 0 {
		c.write("\r" + strings.Repeat(" ", c.drawn) + "\r")
	}
	c.drawn = 0
	c.nextDraw = time.Now().Add(quietTime)
}

// printf prints a line.
func (c *console) printf(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	c.write(fmt.Sprintf(format, args...) + "\n")
}

func (c *console) warn(warnings []grammar.Diagnostic) {
	for _, w := range warnings {
		if w.Position.File == "" {
			w.Position.File = "mcfc"
		}
		w.Message += remedyFlags[w.Remedy]
		c.printf("%s", w)
	}
}

func (c *console) progress(p pipeline.Progress) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.isTerminal || time.Now().Before(c.nextDraw) {
		return
	}
	line := fmt.Sprintf("%s: %.0f%% of the work budget", p.Stage, 100*float64(p.Steps)/float64(p.Limit))
	c.drawn = max(c.drawn, len(line))
	c.nextDraw = time.Now().Add(redrawEvery)
	c.write(fmt.Sprintf("\r%-*s", c.drawn, line))
}

// close takes the progress line away for good.
func (c *console) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.drawn > 0 {
		c.drawn += len("^C") // the terminal may have echoed it
	}
	c.erase()
	c.nextDraw = c.nextDraw.Add(time.Hour)
}

// results returns w, made to take the progress line away before each write.
func (c *console) results(w io.Writer) io.Writer {
	if !c.isTerminal {
		return w
	}
	return resultWriter{c, w}
}

type resultWriter struct {
	console *console
	w       io.Writer
}

func (r resultWriter) Write(p []byte) (int, error) {
	r.console.mu.Lock()
	r.console.erase()
	r.console.mu.Unlock()
	return r.w.Write(p)
}

// A checkedWriter keeps its first error, which the code that prints help passes over.
type checkedWriter struct {
	w    io.Writer
	used bool
	err  error
}

func (c *checkedWriter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	c.used = true
	c.err = cmp.Or(c.err, err)
	return n, err
}
