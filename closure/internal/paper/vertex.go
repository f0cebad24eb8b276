package paper

import (
	"slices"

	"mcfc/automaton"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// A vertexReader runs the moves of the three phases on one vertex, and takes each child at
// its promise. A letter that a move reads is a terminal, and a visit to a child is a variable.
//
// Invariant: the vertex has kept its own promise so far, and has made no visit to a child
// that the child did not promise. A run gives a rule only if no promised visit is left over.
//
// Take the plan for A("a" x) <- B(x) in which B reads marker 2. Phase 1 pushes B. The visit
// for factor 2 follows the compass to B, and so reads B's second piece. The visit for factor
// 1 reads "a", and then B's first piece. The rule is A_1("a" x1, x2) <- B_1(x1, x2).
type vertexReader struct {
	*phases
	meter *work.Meter
	// promiseOf appends the promise of a child that is pushed with a label. It reports
	// false if the child cannot keep it.
	promiseOf func(dst []promised, pushed label) (promise, bool)
	// found is called for each rule. Its head is not set, and it is only good during the call.
	found func(mcfg.Rule)

	own      []promised
	children []child
	indexOf  []int32 // for each child's number, its index in children
	memory   []promised
	symbols  []mcfg.Symbol // what has been read, in the order of the visits
	pieces   []stretch     // where in symbols each piece is
	options  moveList      // a stack
	rule     mcfg.Rule
	taken    int // moves that are not yet charged
}

// A child is what is left of a child's promise.
type child struct {
	promise
	number int32
	body   int // its index in the body of the rule
}

type stretch struct {
	start, end int
}

// A position is where the run on the vertex has come to.
type position struct {
	visit int // an index in own
	start int // where that visit starts in symbols
	state state
	label label
}

// read finds the rules of a vertex that is pushed with a label and has made a promise.
func (r *vertexReader) read(pushed label, own []promised) {
	r.own = own
	r.children = r.children[:0]
	r.memory = r.memory[:0]
	r.symbols = r.symbols[:0]
	r.rule.Body = r.rule.Body[:0]
	r.pieces = r.pieces[:0]
	for i := range own {
		if own[i].piece != silent {
			r.pieces = append(r.pieces, stretch{})
		}
	}
	r.run(&position{state: own[0].entry, label: pushed})
}

// keeps reports whether a vertex that has no children can keep a promise.
func (r *vertexReader) keeps(pushed label, own []promised) (kept bool) {
	r.found = func(mcfg.Rule) { kept = true }
	r.read(pushed, own)
	return kept
}

// run goes on from a position. A plan leaves no choice, so only the vertices below the
// simulated tree need to branch.
func (r *vertexReader) run(at *position) {
	base := len(r.options)
	for goOn := true; goOn; {
		r.options = r.options[:base]
		r.moves(&r.options, at.state, at.label)
		if len(r.options) != base+1 {
			r.branch(*at, base)
			break
		}
		goOn = r.take(at, &r.options[base])
	}
	r.options = r.options[:base]
}

// branch tries each of the options from an index on.
func (r *vertexReader) branch(from position, first int) {
	children := r.children
	symbols := len(r.symbols)
	body := len(r.rule.Body)
	for i, end := first, len(r.options); i < end && r.meter.Spend(len(r.own)+len(r.memory)); i++ {
		r.symbols = r.symbols[:symbols]
		r.rule.Body = r.rule.Body[:body]
		r.children = slices.Clone(children)
		for j := range children {
			r.children[j].visits = slices.Clone(children[j].visits)
		}
		at := from
		if r.take(&at, &r.options[i]) {
			r.run(&at)
		}
	}
}

// take makes a move, and reports whether the run goes on after it.
func (r *vertexReader) take(at *position, m *move) bool {
	r.taken++
	if m.letter != automaton.Epsilon {
		r.symbols = append(r.symbols, mcfg.Symbol(m.letter-1))
	}
	at.state = m.to
	switch m.op {
	case automaton.Set:
		at.label = m.label
	case automaton.Push:
		return r.push(m) && r.visit(at, m)
	case automaton.Up:
		return r.visit(at, m)
	case automaton.Down:
		return r.leave(at)
	case automaton.ID:
		if at.label.kind == rootLabel && m.to.kind == accepting {
			return r.leave(at)
		}
	}
	return true
}

// childAt returns the child with a number, or nil if it has not been pushed.
func (r *vertexReader) childAt(number int32) *child {
	for int(number) >= len(r.indexOf) {
		r.indexOf = append(r.indexOf, 0)
	}
	if i := int(r.indexOf[number]); i < len(r.children) && r.children[i].number == number {
		return &r.children[i]
	}
	return nil
}

func (r *vertexReader) push(m *move) bool {
	if r.childAt(m.child) != nil {
		return false
	}
	start := len(r.memory)
	made, kept := r.promiseOf(r.memory, m.label)
	r.memory = made.visits
	made.visits = made.visits[start:]
	r.indexOf[m.child] = int32(len(r.children))
	r.children = append(r.children, child{made, m.child, len(r.rule.Body)})
	if made.kind != silent {
		r.rule.Body = append(r.rule.Body, made.kind)
	}
	return kept
}

// visit goes to a child, and comes back as the child has promised.
func (r *vertexReader) visit(at *position, m *move) bool {
	c := r.childAt(m.child)
	if c == nil {
		return false
	}
	v, isPromised := c.takeVisit(m.to)
	if isPromised && v.piece != silent {
		r.symbols = append(r.symbols, mcfg.Variable(c.body, int(v.piece)))
	}
	at.state = v.exit
	return isPromised
}

// leave ends a visit to the vertex itself, and starts the next.
func (r *vertexReader) leave(at *position) bool {
	v := &r.own[at.visit]
	if at.state != v.exit || v.piece == silent && len(r.symbols) > at.start {
		return false
	}
	if v.piece != silent {
		r.pieces[v.piece] = stretch{at.start, len(r.symbols)}
	}
	at.visit++
	if at.visit == len(r.own) {
		r.finish()
		return false
	}
	at.start = len(r.symbols)
	at.state = r.own[at.visit].entry
	return true
}

func (r *vertexReader) finish() {
	for i := range r.children {
		if len(r.children[i].visits) > 0 {
			return
		}
	}
	yield := r.rule.Yield[:0]
	for _, piece := range r.pieces {
		yield = append(yield, r.symbols[piece.start:piece.end]...)
		yield = append(yield, mcfg.End)
	}
	r.rule.Yield = yield
	r.found(r.rule)
}
