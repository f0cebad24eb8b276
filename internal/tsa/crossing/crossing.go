// Package crossing tabulates all runs of a k-restricted tree stack automaton.
// The one table serves back-translation, trimming, finding a run, and choosing
// the plans of the permutation closure.
//
// A vertex affects its parent only through its crossing: the label it was pushed
// with, and the entry and exit state of each visit. So the runs are found a
// vertex at a time. The local runs of all vertices form one graph, whose nodes
// are configurations, and whose edges are strides: a move and all the forced
// moves after it, up to the next choice or the next move off the vertex.
//
// A call is a crossing and the state in which one more visit starts. The rules:
//
//	Branch                                     a stride for each move
//	Wait on a call, if that is a push          a stride on the new vertex
//	Wait on a call + Rest of its crossing      a stride on the child, for the call
//	Wait on a call + a crossing that ends it   a stride on the parent, from the exit
//
// Take p "" @ push 1 x -> q and q "a" x down -> r. The root's first stride ends in a
// Wait on the call (x; q). That starts a stride which reads a and ends in a Rest, with
// the crossing (x; q to r). The Wait and that crossing give the root a stride from r.
package crossing

import (
	"slices"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/tsa/operand"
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

// An Edge is a stride, or macro-transition.
type Edge struct {
	From Node
	Word Word
	// via tells the strides from one node apart: from Branch it is a move's
	// index, from Wait the child's longer crossing, and else the call.
	via    int32
	next   int32 // the node's previous edge
	choice bool
}

// PassesChoice reports whether the stride leaves any state and label that have several moves.
func (e Edge) PassesChoice() bool { return e.choice }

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
	choices          []automaton.Move
	word             []automaton.Letter
	children, others childList
	key              []int32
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

func (a *Analysis) visitOf(c call) int { return a.Visits(a.calls.Key(c).First) + 1 }
