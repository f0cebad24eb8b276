package crossing

import (
	"slices"

	"mcfc/automaton"
	"mcfc/internal/table"
)

const (
	// longestStride ends a stride, which may be a loop of forced moves.
	longestStride = 32
	// wideBranching is the number of moves from which they are kept.
	wideBranching = 8

	emptyWord Word = -1
)

// What the analysis charges, in steps. A move pays for the states and labels
// that a lazy automaton makes for it.
const (
	moveCost = 4
	nodeCost = 16
)

// A configuration is what the analysis knows of a vertex under the pointer.
type configuration struct {
	call     call
	state    automaton.State
	label    automaton.Label
	children []int32 // as in a node's key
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
	key := a.nodes.Key(e.From)
	c := configuration{call(key[fieldOwner]), automaton.State(key[fieldState]), automaton.Label(key[fieldLabel]), key[fieldChildren:]}
	switch Kind(key[fieldKind]) {
	case Rest:
		c.call, c.state = call(e.via), a.calls.Key(call(e.via)).Second
	case Wait:
		at, _ := c.find(key[fieldChild])
		a.children = append(append(a.children[:0], c.children[:at]...), key[fieldChild], e.via)
		a.children = append(a.children, c.children[at:]...)
		c.state, c.children = automaton.State(a.crossings.Key(Crossing(e.via)).Second), a.children
	case Branch:
	}
	return c
}

// find returns the index in c.children where a child's number is, or would be.
func (c *configuration) find(number int32) (at int, exists bool) {
	at = len(c.children)
	for at > 0 && c.children[at-2] >= number {
		at -= 2
	}
	return at, at < len(c.children) && c.children[at] == number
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
	for steps, move := 0, first; ; steps, move = steps+1, nil {
		if move == nil {
			if steps >= longestStride || c.label == automaton.Root && a.automaton.Final(c.state) {
				return automaton.Move{}, atChoice
			}
			var otherwise outcome
			if move, otherwise = a.forcedMove(c); move == nil {
				return automaton.Move{}, otherwise
			}
		}
		if record != nil {
			record(Step{int32(a.visitOf(c.call)), c.state, c.label, *move})
		}
		if move.Letter != automaton.Epsilon {
			a.word = append(a.word, move.Letter)
		}
		if c.state = move.To; move.Op == automaton.Set {
			c.label = move.Label
		} else if move.Op != automaton.ID {
			return *move, offVertex
		}
	}
}

// forcedMove returns the only possible move, or else nil and why there is no such.
func (a *Analysis) forcedMove(c *configuration) (only *automaton.Move, otherwise outcome) {
	moves := a.movesFrom(c.state, c.label)
	for i := range moves {
		if !a.possible(c, &moves[i]) {
			continue
		}
		if only != nil {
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
		_, exists := c.find(move.Child)
		return !exists
	case automaton.Up:
		at, exists := c.find(move.Child)
		return exists && a.ofCrossing(Crossing(c.children[at+1])).visits < a.restriction
	default:
		return move.Op == automaton.ID || c.label != automaton.Root
	}
}

// movesFrom returns checked moves, which are good until its next call.
func (a *Analysis) movesFrom(state automaton.State, label automaton.Label) []automaton.Move {
	site := table.Pair[automaton.State, automaton.Label]{First: state, Second: label}
	if moves, ok := a.wide[site]; ok {
		return moves
	}
	moves := a.automaton.Checked(state, label)
	a.meter.Spend(1 + moveCost*len(moves))
	if len(moves) >= wideBranching {
		a.wide[site] = slices.Clone(moves)
	}
	return moves
}

// follow runs a stride, and stores it with the node where it ends.
func (a *Analysis) follow(e Edge, first *automaton.Move) {
	if !a.meter.Spend(2) {
		return
	}
	c := a.origin(e)
	last, end := a.stride(&c, first, nil)
	if end == stuck {
		return
	}
	a.key = a.nodeKey(a.key[:0], &c, last, end)
	n, isNew := a.nodes.ID(a.key)
	if isNew {
		a.nodeLinks.Add(nodeLinks{lastEdge: none})
	}
	if e.Word = emptyWord; len(a.word) > 0 {
		e.Word, _ = a.words.ID(a.word)
	}
	links := a.ofNode(n)
	e.next = links.lastEdge
	links.lastEdge = a.edges.Add(e)
	a.meter.Spend(nodeCost + len(a.key) + len(a.word))
}

func (a *Analysis) nodeKey(key []int32, c *configuration, last automaton.Move, end outcome) []int32 {
	switch {
	case end == atChoice:
		return append(append(key, int32(Branch), int32(c.call), int32(c.label), int32(c.state), 0), c.children...)
	case last.Op == automaton.Down:
		return append(append(key, int32(Rest), int32(a.extended(c.call, c.state)), int32(c.label), 0, 0), c.children...)
	}
	at, exists := c.find(last.Child)
	var child Crossing
	later := c.children[at:]
	if exists {
		child, later = Crossing(later[1]), later[2:]
	} else {
		child = a.pushed(last.Label)
	}
	key = append(key, int32(Wait), int32(c.call), int32(c.label), int32(a.call(child, c.state)), last.Child)
	return append(append(key, c.children[:at]...), later...)
}
