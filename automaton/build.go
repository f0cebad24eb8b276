package automaton

import (
	"context"
	"strings"

	"mcfc/grammar/diagnostic"
	"mcfc/internal/diag"
	"mcfc/internal/text"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// A tableBuilder checks the parts of a Table. Each "at" is an offset in file.
type tableBuilder struct {
	file   *diag.File
	errors diag.List
	meter  *work.Meter // it fails on a limit, or on cancellation
	start  string
	table  Table

	hasFinal bool
	tokens   []diagnostic.Token // nil unless they are wanted
}

func newTableBuilder(ctx context.Context, f *diag.File) *tableBuilder {
	return &tableBuilder{
		meter: work.From(ctx, "reading "+f.Name),
		file:  f,
		table: Table{final: map[State]bool{}, moves: map[site][]Move{}},
	}
}

func (b *tableBuilder) done() bool { return !b.meter.Spend(1) || b.errors.Full() }

func (b *tableBuilder) errorf(at int, format string, args ...any) {
	if !b.errors.Full() {
		b.errors.Add(b.file.Errorf(at, format, args...))
	}
}

func (b *tableBuilder) checkNumber(what string, n, limit, at int) {
	if n < 1 {
		b.errorf(at, "%s must be at least 1", what)
	} else if n > limit && b.meter.Err() == nil {
		b.meter.Fail(&work.LimitError{Stage: "reading " + b.file.Position(at).String(), What: what,
			Limit: int64(limit), Advice: "use a smaller number"})
	}
}

// checkBytes refuses a byte that is not UTF-8, outside a comment.
func (b *tableBuilder) checkBytes(s string, at int) {
	if b.file.HasLegacyByte(s) {
		b.errors.Add(b.file.LegacyError(strings.LastIndexByte(b.file.Text[:at], '\n') + 1))
	}
}

func (b *tableBuilder) name(name string, at int) string {
	b.checkBytes(name, at)
	if err := text.CheckName(name); err != nil {
		b.errorf(at, "%v", err)
	}
	return text.Normal(name)
}

func (b *tableBuilder) setRestriction(k, at int) {
	if b.table.restriction != 0 {
		b.errorf(at, "a second restriction line")
	}
	b.checkNumber("the restriction", k, MaxRestriction, at)
	b.table.restriction = max(k, 1)
}

func (b *tableBuilder) setStart(name string, at int) {
	if b.start != "" {
		b.errorf(at, "a second start state")
	}
	b.start = b.name(name, at)
}

func (b *tableBuilder) addFinal(name string, at int) {
	b.table.finals = append(b.table.finals, b.name(name, at))
}

func (b *tableBuilder) add(t Transition, at int) {
	t.From = b.name(t.From, at)
	t.To = b.name(t.To, at)
	if t.Input != "" {
		b.checkBytes(t.Input, at)
		if err := text.CheckTerminal(t.Input); err != nil {
			b.errorf(at, "%v", err)
		}
		t.Input = text.Normal(t.Input)
	}
	if t.Test.Label != "" {
		t.Test.Label = b.name(t.Test.Label, at)
	}
	if t.Op == Set || t.Op == Push {
		t.Label = b.name(t.Label, at)
	} else if t.Label != "" {
		b.errorf(at, "%s takes no label", t.Op)
	}
	if t.Op == Push || t.Op == Up {
		b.checkNumber("a child's number", t.Child, MaxChild, at)
	} else if t.Child != 0 {
		b.errorf(at, "%s takes no child", t.Op)
	}
	switch {
	case t.Op > Down:
		b.errorf(at, "%s is not an instruction", t.Op)
	case t.Test.Root && t.Test.Label != "":
		b.errorf(at, "a test cannot ask for both the root and a label")
	case t.Test.Root && t.Op == Set:
		b.errorf(at, "set under the test @: the root cannot be relabelled")
	case t.Test.Root && t.Op == Down:
		b.errorf(at, "down under the test @: nothing is below the root")
	}
	b.meter.Spend(charge.Transition)
	b.table.transitions = append(b.table.transitions, t)
}

func (b *tableBuilder) finish() (*Table, error) {
	b.done()
	if b.meter.Err() != nil {
		return nil, b.meter.Err()
	}
	if err := b.errors.Err(); err != nil {
		return nil, err
	}
	t := b.table
	t.states.ID(b.start)
	t.labels.ID("")  // Root
	t.letters.ID("") // Epsilon
	for _, name := range t.finals {
		t.final[t.states.ID(name)] = true
	}
	for _, tr := range t.transitions {
		t.index(tr)
	}
	return &t, nil
}
