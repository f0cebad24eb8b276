// Command mcfc compiles multiple context-free grammars through closure stages, and
// parses, lists, compares and converts them. Run "mcfc help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"mcfc/grammar"
	"mcfc/pipeline"
)

// The exit codes.
const (
	exitYes       = 0
	exitNo        = 1
	exitBadInput  = 2
	exitOverLimit = 3
	exitSignal    = 128 // plus the signal's number
)

// An exitCode is the error of a command that has said all there is to say.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// An app is one run of the command.
type app struct {
	stdin   io.Reader
	stdout  io.Writer
	console *console
	files   replacer
	stages  []stageFlag

	stdinUsed, lexiconUsed bool
}

// delayFirstCollection lets the heap grow to 24 MB before it is first collected, which
// most runs never need. After that the usual rate keeps large runs small.
func delayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(600)
		runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}

func main() {
	delayFirstCollection()
	a := &app{stdin: os.Stdin, console: newConsole(os.Stderr)}
	a.stdout = a.console.results(os.Stdout)
	signals, done := make(chan os.Signal, 1), make(chan int)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() { done <- a.exitCode(a.command().Run(context.Background(), os.Args)) }()
	var code int
	select {
	case code = <-done:
	case s := <-signals: // the work may be blocked on input, so it is not waited for
		a.files.abandon()
		number, _ := s.(syscall.Signal)
		code = exitSignal + int(number)
	}
	a.console.close()
	os.Exit(code)
}

// exitCode reports an error, and returns the code for it.
func (a *app) exitCode(err error) int {
	if err == nil {
		return exitYes
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return int(code)
	}
	if _, hasPlace := errors.AsType[*grammar.InputError](err); hasPlace {
		a.console.printf("%v", err)
	} else {
		a.console.printf("mcfc: %v", err)
	}
	if _, ok := errors.AsType[*pipeline.LimitError](err); ok {
		return exitOverLimit
	}
	return exitBadInput
}
