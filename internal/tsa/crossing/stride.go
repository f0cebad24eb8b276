package crossing

import (
	"slices"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/work/charge"
)

const (
	// longestStride ends a stride, which may be a loop of forced moves.
	longestStride = 32
	// wideBranching is the number of moves from which they are kept.
	wideBranching = 8

	emptyWord Word = -1
)

// A configuration is what the analysis knows of a vertex under the pointer.
type configuration struct {
	call     call
	state    automaton.State
	label    automaton.Label
	children childList
	choice   bool // the stride has passed one
}

// A Step is a move and where it is taken.
type Step struct {
	Visit int32 // of the vertex, from 1
	From  automaton.State
	On    automaton.Label
	Move  automaton.Move
}

// Replay calls f on each step of a stride.
func (a *Analysis) Replay(e Edge, f func(Step)) {
	c := a.origin(e)
	var first *automaton.Move
	if e.From != Beginning && a.Kind(e.From) == Branch {
		first = &a.movesFrom(c.state, c.label)[e.via]
	}
	a.stride(&c, first, f)
}

// origin returns the configuration in which a stride starts.
func (a *Analysis) origin(e Edge) configuration {
	if e.From == Beginning {
		made := a.calls.Key(call(e.via))
		return configuration{call: call(e.via), state: made.Second, label: a.Pushed(made.First)}
	}
	n := a.unpack(e.From)
	c := configuration{call: n.during, state: n.state, label: n.label, children: n.children}
	switch n.kind {
	case Rest: // a new visit starts
		c.call = call(e.via)
		c.state = a.entry(c.call)
	case Wait: // the child has come down, with a longer crossing
		at, _ := n.children.find(n.child)
		a.children = append(a.children[:0], n.children[:at]...)
		a.children = append(a.children, n.child, e.via)
		a.children = append(a.children, n.children[at:]...)
		c.state = a.exit(Crossing(e.via))
		c.children = a.children
	case Branch:
	}
	return c
}

// An outcome is how a stride ends.
type outcome int

const (
	stuck outcome = iota
	atChoice
	offVertex
)

// stride takes the move first, unless it is nil, and then every forced move. It
// leaves the letters in a.word and the end in c, and returns the last move.
func (a *Analysis) stride(c *configuration, first *automaton.Move, record func(Step)) (automaton.Move, outcome) {
	a.word = a.word[:0]
	if first != nil && !a.possible(c, first) {
		return automaton.Move{}, stuck
	}
	move := first
	for steps := 0; ; steps++ {
		if move == nil {
			mayAccept := c.label == automaton.Root && a.automaton.Final(c.state)
			if mayAccept || steps >= longestStride {
				return automaton.Move{}, atChoice
			}
			var otherwise outcome
			move, otherwise = a.forcedMove(c)
			if move == nil {
				return automaton.Move{}, otherwise
			}
		}
		if record != nil {
			record(Step{int32(a.visitOf(c.call)), c.state, c.label, *move})
		}
		if move.Letter != automaton.Epsilon {
			a.word = append(a.word, move.Letter)
		}
		c.state = move.To
		switch move.Op {
		case automaton.ID:
		case automaton.Set:
			c.label = move.Label
		default:
			return *move, offVertex
		}
		move = nil
	}
}

// forcedMove returns the only possible move, or else nil and why there is no such.
func (a *Analysis) forcedMove(c *configuration) (only *automaton.Move, otherwise outcome) {
	moves := a.movesFrom(c.state, c.label)
	passed := c.choice
	c.choice = passed || len(moves) > 1
	for i := range moves {
		if !a.possible(c, &moves[i]) {
			continue
		}
		if only != nil {
			c.choice = passed // it is for the next stride to make
			return nil, atChoice
		}
		only = &moves[i]
	}
	return only, stuck
}

// possible reports whether a move can be taken, and within the restriction.
func (a *Analysis) possible(c *configuration, move *automaton.Move) bool {
	switch move.Op {
	case automaton.Push:
		_, exists := c.children.find(move.Child)
		return !exists
	case automaton.Up:
		at, exists := c.children.find(move.Child)
		return exists && a.ofCrossing(c.children.crossingAt(at)).visits < a.restriction
	default:
		return move.Op == automaton.ID || c.label != automaton.Root
	}
}

// movesFrom returns checked moves, which are good until its next call.
func (a *Analysis) movesFrom(state automaton.State, label automaton.Label) []automaton.Move {
	site := table.PairOf(state, label)
	if moves, ok := a.wide[site]; ok {
		return moves
	}
	moves := a.automaton.Checked(state, label)
	a.meter.Spend(1 + charge.TableMove*len(moves))
	if len(moves) >= wideBranching {
		a.wide[site] = slices.Clone(moves)
	}
	return moves
}

// follow runs a stride, and stores it with the node where it ends.
func (a *Analysis) follow(e Edge, first *automaton.Move) {
	if !a.meter.Spend(charge.Stride) {
		return
	}
	c := a.origin(e)
	last, end := a.stride(&c, first, nil)
	if end == stuck {
		return
	}
	reached := a.nodeAt(&c, last, end)
	a.key = reached.appendTo(a.key[:0])
	n, isNew := a.nodes.ID(a.key)
	if isNew {
		a.nodeLinks.Add(nodeLinks{lastEdge: none})
	}
	e.Word = emptyWord
	e.choice = c.choice || first != nil
	if len(a.word) > 0 {
		e.Word, _ = a.words.ID(a.word)
	}
	links := a.ofNode(n)
	e.next = links.lastEdge
	links.lastEdge = a.edges.Add(e)
	a.meter.Spend(charge.TableNode + len(a.key) + len(a.word))
}

// nodeAt returns the node for the end of a stride.
func (a *Analysis) nodeAt(c *configuration, last automaton.Move, end outcome) node {
	switch {
	case end == atChoice:
		return node{kind: Branch, label: c.label, children: c.children, during: c.call, state: c.state}
	case last.Op == automaton.Down:
		return node{kind: Rest, label: c.label, children: c.children, made: a.extended(c.call, c.state)}
	}
	n := node{kind: Wait, label: c.label, children: c.children, during: c.call, child: last.Child}
	if last.Op == automaton.Push {
		n.awaited = a.call(a.pushed(last.Label), c.state)
		return n
	}
	at, _ := c.children.find(last.Child)
	n.awaited = a.call(c.children.crossingAt(at), c.state)
	a.others = append(a.others[:0], c.children[:at]...)
	a.others = append(a.others, c.children[at+2:]...)
	n.children = a.others
	return n
}
