package crossing

import (
	"iter"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/tsa/operand"
	"mcfc/internal/work"
)

// Analyse tabulates the runs of m that keep to its restriction. It takes up the newest node
// first, which keeps what it works on close together in memory.
func Analyse(meter *work.Meter, m automaton.Automaton) (*Analysis, error) {
	return analyse(meter, m, true)
}

// AnalyseShortFirst is Analyse with the oldest node first, so that first edges make short runs.
func AnalyseShortFirst(meter *work.Meter, m automaton.Automaton) (*Analysis, error) {
	return analyse(meter, m, false)
}

func analyse(meter *work.Meter, m automaton.Automaton, newestFirst bool) (*Analysis, error) {
	a := &Analysis{
		automaton: operand.New(m),
		meter:     meter,
		wide:      map[table.Pair[automaton.State, automaton.Label]][]automaton.Move{},
	}
	if err := meter.Err(); err != nil {
		return nil, err
	}
	a.restriction = int32(min(a.automaton.Restriction(), 1<<30))
	a.begin(a.call(a.pushed(automaton.Root), a.automaton.Start()))
	// A node joins its list only when it is taken up, so each two that can combine meet exactly once.
	for id := range a.agenda(newestFirst) {
		switch n := a.unpack(id); n.kind {
		case Branch:
			a.branch(id, n.state, n.label)
		case Wait:
			a.wait(id, n.awaited)
		case Rest:
			a.rest(id, n.made)
		}
	}
	a.nodes.Freeze()
	if err := a.automaton.Fault(); err != nil {
		return nil, err
	}
	return a, meter.Err()
}

// agenda yields each node once, as they are found.
func (a *Analysis) agenda(newestFirst bool) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		var stack []Node
		next := Node(0) // the first that has not been put on the stack
		for a.meter.Err() == nil {
			end := Node(a.nodes.Len())
			if !newestFirst {
				end = min(end, next+1)
			}
			for n := end - 1; n >= next; n-- {
				stack = append(stack, n)
			}
			next = end
			if len(stack) == 0 {
				return
			}
			top := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if !yield(top) {
				return
			}
		}
	}
}

func (a *Analysis) branch(n Node, state automaton.State, label automaton.Label) {
	if label == automaton.Root && a.automaton.Final(state) {
		a.Accepting = append(a.Accepting, n)
	}
	a.choices = append(a.choices[:0], a.movesFrom(state, label)...)
	for i := range a.choices {
		a.follow(Edge{From: n, via: int32(i)}, &a.choices[i])
	}
}

func (a *Analysis) wait(n Node, on call) {
	links := a.ofCall(on)
	if links.lastWaiter == none {
		a.begin(on)
	}
	a.ofNode(n).sibling = links.lastWaiter
	links.lastWaiter = n
	for exit := links.lastExit; exit != none; exit = a.ofCrossing(exit).sibling {
		a.follow(Edge{From: n, via: int32(exit)}, nil)
	}
}

// begin starts a new call: on a fresh vertex, or from each resting place.
func (a *Analysis) begin(c call) {
	links := a.ofCrossing(a.calls.Key(c).First)
	if links.visits == 0 {
		a.follow(Edge{From: Beginning, via: int32(c)}, nil)
		return
	}
	a.ofCall(c).sibling = links.lastCall
	links.lastCall = c
	for rest := links.lastRest; rest != none; rest = a.ofNode(rest).sibling {
		a.follow(Edge{From: rest, via: int32(c)}, nil)
	}
}

func (a *Analysis) rest(n Node, made Crossing) {
	links := a.ofCrossing(made)
	if links.lastRest == none {
		ended := a.ofCall(a.crossings.Key(made).First)
		links.sibling = ended.lastExit
		ended.lastExit = made
		for waiter := ended.lastWaiter; waiter != none; waiter = a.ofNode(waiter).sibling {
			a.follow(Edge{From: waiter, via: int32(made)}, nil)
		}
	}
	a.ofNode(n).sibling = links.lastRest
	links.lastRest = n
	for c := links.lastCall; c != none; c = a.ofCall(c).sibling {
		a.follow(Edge{From: n, via: int32(c)}, nil)
	}
}

// pushed returns the crossing of a vertex that has just been pushed.
func (a *Analysis) pushed(label automaton.Label) Crossing {
	return a.crossing(none, int32(label), crossingLinks{pushed: label})
}

// extended returns the crossing that a call makes by leaving in a state.
func (a *Analysis) extended(c call, exit automaton.State) Crossing {
	before := a.ofCrossing(a.calls.Key(c).First)
	return a.crossing(c, int32(exit), crossingLinks{visits: before.visits + 1, pushed: before.pushed})
}

func (a *Analysis) crossing(c call, last int32, links crossingLinks) Crossing {
	id := a.crossings.ID(table.PairOf(c, last))
	if int(id) == a.crossingLinks.Len() {
		links.lastRest = none
		links.lastCall = none
		a.crossingLinks.Add(links)
	}
	return id
}

func (a *Analysis) call(on Crossing, entry automaton.State) call {
	id := a.calls.ID(table.PairOf(on, entry))
	if int(id) == a.callLinks.Len() {
		a.callLinks.Add(callLinks{lastWaiter: none, lastExit: none})
	}
	return id
}
