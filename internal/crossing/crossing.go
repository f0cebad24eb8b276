// Package crossing tabulates all runs of a k-restricted tree stack automaton.
// The one table serves back-translation, trimming, finding a run, and choosing
// the plans of the permutation closure.
//
// A vertex affects its parent only through its crossing: the label it was pushed
// with, and the entry and exit state of each visit. So the runs are found a
// vertex at a time. The local runs of all vertices form one graph, whose nodes
// are configurations, and whose edges are strides: a move and all the forced
// moves after it, up to the next choice or the next move off the vertex.
package crossing

import (
	"slices"

	"mcfc/automaton"
	"mcfc/internal/operand"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

type (
	// A Crossing is a pushed label and some visits. Crossings form a trie.
	Crossing int32
	// A call is a crossing and the entry state of one more visit.
	call int32
	// A Node is a stored configuration.
	Node int32
	// A Word is the letters that a stride reads.
	Word int32
)

// none ends a linked list, and stands for an absent crossing or call.
const none = -1

// Beginning is where the edge of a vertex's first stride comes from.
const Beginning Node = none

// A Kind says why a configuration is stored.
type Kind int32

// The kinds of node.
const (
	Branch Kind = iota // there is a choice of moves, or the run may end
	Wait               // the pointer is in a child
	Rest               // the pointer has gone down
)

// A node's key is these fields, and then a number and a crossing for each child,
// by rising number. A waiting node leaves out the child it waits on.
const (
	fieldKind     = iota
	fieldOwner    // the call, or at Rest the crossing that the visit made
	fieldLabel    // the vertex's label
	fieldState    // at Branch the state, at Wait the call on the child
	fieldChild    // at Wait the child's number
	fieldChildren // the first child
)

// An Edge is a stride.
type Edge struct {
	From Node
	Word Word
	// via tells the strides from one node apart: from Branch it is a move's
	// index, from Wait the child's longer crossing, and else the call.
	via  int32
	next int32 // the node's previous edge
}

type crossingLinks struct {
	visits   int32
	pushed   automaton.Label
	lastRest Node
	lastCall call
	sibling  Crossing // the previous exit of the same call
}

type callLinks struct {
	lastWaiter Node
	lastExit   Crossing
	sibling    call // the previous call on the same crossing
}

type nodeLinks struct {
	lastEdge int32
	sibling  Node // the previous waiter on the call, or rest of the crossing
}

// An Analysis holds every local run that some partial run of an automaton has.
type Analysis struct {
	// Accepting has the nodes on the root that are in a final state.
	Accepting []Node

	automaton   operand.Operand
	restriction int32
	meter       *work.Meter

	// A crossing is a call and its exit state, or else none and a pushed label.
	crossings table.Flat[Crossing, table.Pair[call, int32]]
	calls     table.Flat[call, table.Pair[Crossing, automaton.State]]
	nodes     table.Tuples[Node, int32]
	words     table.Tuples[Word, automaton.Letter]
	edges     table.List[Edge]

	crossingLinks table.List[crossingLinks]
	callLinks     table.List[callLinks]
	nodeLinks     table.List[nodeLinks]

	wide map[table.Pair[automaton.State, automaton.Label]][]automaton.Move

	// Scratch space.
	choices       []automaton.Move
	word          []automaton.Letter
	children, key []int32
}

func (a *Analysis) ofCrossing(c Crossing) *crossingLinks { return a.crossingLinks.At(int32(c)) }
func (a *Analysis) ofCall(c call) *callLinks             { return a.callLinks.At(int32(c)) }
func (a *Analysis) ofNode(n Node) *nodeLinks             { return a.nodeLinks.At(int32(n)) }

// Crossings returns the number of crossings.
func (a *Analysis) Crossings() int { return a.crossings.Len() }

// Nodes returns the number of nodes.
func (a *Analysis) Nodes() int { return a.nodes.Len() }

// Visits returns the number of visits in a crossing.
func (a *Analysis) Visits(c Crossing) int { return int(a.ofCrossing(c).visits) }

// Pushed returns the label that a crossing's vertex was pushed with.
func (a *Analysis) Pushed(c Crossing) automaton.Label { return a.ofCrossing(c).pushed }

// LastVisit splits a crossing that has a visit into those before, and the last.
func (a *Analysis) LastVisit(c Crossing) (before Crossing, entry, exit automaton.State) {
	key := a.crossings.Key(c)
	made := a.calls.Key(key.First)
	return made.First, made.Second, automaton.State(key.Second)
}

// Rests returns the nodes in which a vertex with a crossing can rest, in the
// order found.
func (a *Analysis) Rests(c Crossing) []Node {
	var rests []Node
	for n := a.ofCrossing(c).lastRest; n != none; n = a.ofNode(n).sibling {
		rests = append(rests, n)
	}
	slices.Reverse(rests)
	return rests
}

// Edges appends the edges into a node in the order found, so that the first
// comes from an earlier node.
func (a *Analysis) Edges(dst []Edge, into Node) []Edge {
	start := len(dst)
	for i := a.ofNode(into).lastEdge; i != none; i = a.edges.At(i).next {
		dst = append(dst, *a.edges.At(i))
	}
	slices.Reverse(dst[start:])
	return dst
}

// OnlyEdge returns the edge into a node, if there is just one.
func (a *Analysis) OnlyEdge(into Node) (Edge, bool) {
	e := *a.edges.At(a.ofNode(into).lastEdge)
	return e, e.next == none
}

// Letters returns a word's letters, which the caller must not change.
func (a *Analysis) Letters(w Word) []automaton.Letter {
	if w == emptyWord {
		return nil
	}
	return a.words.Key(w)
}

// Kind returns the kind of a node.
func (a *Analysis) Kind(n Node) Kind { return Kind(a.nodes.Key(n)[fieldKind]) }

// Label returns the vertex's label at a node.
func (a *Analysis) Label(n Node) automaton.Label { return automaton.Label(a.nodes.Key(n)[fieldLabel]) }

// State returns the state at a node: after the move off the vertex, if any.
func (a *Analysis) State(n Node) automaton.State {
	switch key := a.nodes.Key(n); Kind(key[fieldKind]) {
	case Wait:
		return a.calls.Key(call(key[fieldState])).Second
	case Rest:
		return automaton.State(a.crossings.Key(Crossing(key[fieldOwner])).Second)
	default:
		return automaton.State(key[fieldState])
	}
}

// Visit returns which visit of its vertex a node is in, or ends, from 1.
func (a *Analysis) Visit(n Node) int {
	key := a.nodes.Key(n)
	if Kind(key[fieldKind]) == Rest {
		return a.Visits(Crossing(key[fieldOwner]))
	}
	return a.visitOf(call(key[fieldOwner]))
}

func (a *Analysis) visitOf(c call) int { return a.Visits(a.calls.Key(c).First) + 1 }

// Awaited returns the number of the child that a Wait node waits on, and which
// visit to it that is, from 1.
func (a *Analysis) Awaited(n Node) (number int32, visit int) {
	key := a.nodes.Key(n)
	return key[fieldChild], a.visitOf(call(key[fieldState]))
}

// A Child is a child's number and its crossing.
type Child struct {
	Number   int32
	Crossing Crossing
}

// Children appends the children at a Branch or Rest node, by rising number.
func (a *Analysis) Children(dst []Child, n Node) []Child {
	for pairs := a.nodes.Key(n)[fieldChildren:]; len(pairs) > 0; pairs = pairs[2:] {
		dst = append(dst, Child{pairs[0], Crossing(pairs[1])})
	}
	return dst
}

// IndexOf returns the index of the child that has a number.
func IndexOf(children []Child, number int32) int {
	i, _ := slices.BinarySearchFunc(children, number, func(c Child, number int32) int { return int(c.Number - number) })
	return i
}
