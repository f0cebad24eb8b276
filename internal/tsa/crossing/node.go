package crossing

import (
	"slices"

	"mcfc/automaton"
)

// A Kind says why a configuration is stored.
type Kind int32

// The kinds of node.
const (
	Branch Kind = iota // there is a choice of moves, or the run may end
	Wait               // the pointer is in a child
	Rest               // the pointer has gone down
)

// A node is what a Node numbers. A field that its kind does not have is 0.
type node struct {
	kind     Kind
	label    automaton.Label
	children childList // at Wait, all but the one waited on

	during  call            // at Branch and Wait: the visit that the vertex is in
	state   automaton.State // at Branch
	awaited call            // at Wait: the call on the child
	child   int32           // at Wait: that child's number
	made    Crossing        // at Rest: the crossing that the visit has made
}

// A childList has a number and then a crossing for each child, by rising number.
type childList []int32

// find returns the index where a child's number is, or would be.
func (l childList) find(number int32) (at int, exists bool) {
	at = len(l)
	for at > 0 && l[at-2] >= number {
		at -= 2
	}
	return at, at < len(l) && l[at] == number
}

func (l childList) crossingAt(at int) Crossing { return Crossing(l[at+1]) }

// Millions of nodes are stored, so fields of different kinds share their places. Only
// appendTo and unpack know how.
const headerSize = 5

func (n *node) appendTo(key []int32) []int32 {
	first, second := int32(n.during), int32(n.state)
	switch n.kind {
	case Wait:
		second = int32(n.awaited)
	case Rest:
		first = int32(n.made)
	case Branch:
	}
	key = append(key, int32(n.kind), first, int32(n.label), second, n.child)
	return append(key, n.children...)
}

func (a *Analysis) unpack(id Node) (n node) {
	key := a.nodes.Key(id)
	n.kind = Kind(key[0])
	n.label = automaton.Label(key[2])
	n.children = key[headerSize:]
	switch n.kind {
	case Branch:
		n.during = call(key[1])
		n.state = automaton.State(key[3])
	case Wait:
		n.during = call(key[1])
		n.awaited = call(key[3])
		n.child = key[4]
	case Rest:
		n.made = Crossing(key[1])
	}
	return n
}

// Kind returns the kind of a node.
func (a *Analysis) Kind(id Node) Kind { return a.unpack(id).kind }

// Label returns the vertex's label at a node.
func (a *Analysis) Label(id Node) automaton.Label { return a.unpack(id).label }

// State returns the state at a node: after the move off the vertex, if any.
func (a *Analysis) State(id Node) automaton.State {
	switch n := a.unpack(id); n.kind {
	case Wait:
		return a.entry(n.awaited)
	case Rest:
		return a.exit(n.made)
	default:
		return n.state
	}
}

func (a *Analysis) entry(c call) automaton.State { return a.calls.Key(c).Second }
func (a *Analysis) exit(c Crossing) automaton.State {
	return automaton.State(a.crossings.Key(c).Second)
}

// Visit returns which visit of its vertex a node is in, or ends, from 1.
func (a *Analysis) Visit(id Node) int {
	n := a.unpack(id)
	if n.kind == Rest {
		return a.Visits(n.made)
	}
	return a.visitOf(n.during)
}

// Awaited returns the number of the child that a Wait node waits on, and which
// visit to it that is, from 1.
func (a *Analysis) Awaited(id Node) (number int32, visit int) {
	n := a.unpack(id)
	return n.child, a.visitOf(n.awaited)
}

// A Child is a child's number and its crossing.
type Child struct {
	Number   int32
	Crossing Crossing
}

// Children appends the children at a Branch or Rest node, by rising number.
func (a *Analysis) Children(dst []Child, id Node) []Child {
	children := a.unpack(id).children
	for at := 0; at < len(children); at += 2 {
		dst = append(dst, Child{children[at], children.crossingAt(at)})
	}
	return dst
}

// IndexOf returns the index of the child that has a number.
func IndexOf(children []Child, number int32) int {
	i, _ := slices.BinarySearchFunc(children, number, func(c Child, number int32) int { return int(c.Number - number) })
	return i
}
