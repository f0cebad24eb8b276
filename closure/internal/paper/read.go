package paper

import (
	"cmp"
	"slices"

	"mcfc/automaton"
	"mcfc/internal/mcfg"
	"mcfc/internal/tsa/readback"
	"mcfc/internal/work"
)

// ReadGrammar returns a grammar for the automaton's language. It has a nonterminal for each
// kind, and a rule for each plan of the kind's representative that keeps its promise. It is
// not trimmed. The kinds of different nonterminals do not depend on each other, so they are
// read on all cores.
//
// After the kinds come the vertices under the simulated tree: for each number of factors the
// marked automaton's root and the vertex that picks the order, and last the true root.
func (p *ported) ReadGrammar(meter *work.Meter, _ []*mcfg.Grammar) readback.Reading {
	source := p.marked.ports.Grammar()
	kinds := listKinds(meter, p.marked)
	g := &mcfg.Grammar{Terminals: p.Alphabet()}
	for a, name := range source.Names {
		for k := kinds.first[a]; k < kinds.first[a+1]; k++ {
			g.Add(name, kinds.fanOut(k))
		}
	}
	bottom := newReader(meter, p.marked.fork(), kinds, g)
	bottom.readBottom(g)

	batches := make([][]batch, len(source.Names), len(source.Names)+1)
	work.Parallel(meter, len(source.Names), func(own *work.Meter) func(int) {
		r := newReader(own, p.marked.fork(), kinds, g)
		return func(a int) { batches[a] = r.readKinds(mcfg.Nonterminal(a)) }
	})
	if meter.Err() == nil {
		batches = append(batches, bottom.takeRules())
		g.Rules = joinBatches(slices.Concat(batches...))
	}
	return readback.Reading{Grammar: g, Method: readback.ByPromises}
}

func (p *ported) Stage() string                   { return "permutation closure" }
func (p *ported) Operands() []automaton.Automaton { return nil }

func joinBatches(batches []batch) []mcfg.Rule {
	count := 0
	for _, b := range batches {
		count += len(b)
	}
	rules := mcfg.RoomForRules(count)
	for _, b := range batches {
		rules = append(rules, b...)
	}
	return rules
}

// A reader is one core's part in ReadGrammar. Its catalogue holds only the plan that is
// being read. Request 0 is that of the vertex itself, and the others are those of its children.
type reader struct {
	planner planner
	phases  phases
	vertex  vertexReader
	kinds   *kinds

	special     vertexReader
	specialKept map[visit]bool // whether the special vertex with this visit keeps its promise

	head    mcfg.Nonterminal
	pushed  automaton.Label
	own     []promised
	out     mcfg.Grammar
	full    []batch // the rules before those in out
	planned []plannedChild
	visits  []visit
	key     [1 + mcfg.MaxFanOut]int32
}

func newReader(meter *work.Meter, k *marked, kinds *kinds, g *mcfg.Grammar) *reader {
	r := &reader{phases: phases{&catalogue{}, k}, kinds: kinds, specialKept: map[visit]bool{}}
	r.out.FanOut = g.FanOut
	r.planner = planner{marked: k, meter: meter, found: r.readPlan}
	r.vertex = vertexReader{phases: &r.phases, meter: meter, promiseOf: r.promiseOfChild, found: r.emit}
	r.special = vertexReader{phases: &r.phases, meter: meter}
	return r
}

// A batch is some rules in a row. They are kept in batches so that a growing list need not be copied.
type batch = []mcfg.Rule

func (r *reader) emit(rule mcfg.Rule) {
	const batchSize = 256
	if len(r.out.Rules) == cap(r.out.Rules) {
		r.full = append(r.full, r.out.Rules)
		r.out.Rules = make(batch, 0, batchSize)
	}
	rule.Head = r.head
	r.out.Emit(r.planner.meter, rule)
}

// takeRules returns the rules that have been emitted since its last call.
func (r *reader) takeRules() []batch {
	r.full = append(r.full, r.out.Rules)
	taken := r.full
	r.full = nil
	r.out.Rules = r.out.Rules[len(r.out.Rules):]
	return taken
}

// readKinds returns the rules of all kinds of a nonterminal.
func (r *reader) readKinds(a mcfg.Nonterminal) []batch {
	k := r.phases.marked
	k.forget()
	r.pushed = k.pushed(a)
	for kind := r.kinds.first[a]; kind < r.kinds.first[a+1] && r.planner.meter.Err() == nil; kind++ {
		r.head = mcfg.Nonterminal(kind)
		r.visits = r.kinds.representative(r.visits[:0], k, kind)
		r.own = promiseRequest(r.own[:0], r.pushed, r.visits)
		r.planner.plan(r.pushed, r.visits)
	}
	return r.takeRules()
}

// readPlan runs the three phases on the plan that the planner has just found.
func (r *reader) readPlan() {
	c := r.phases.catalogue
	c.clear()
	c.requests = append(c.requests, offer{pushed: r.pushed, end: 1})
	r.planned = r.planned[:0]
	for i := range r.planner.children {
		child := &r.planner.children[i]
		r.planned = append(r.planned, plannedChild{child.number, request(len(c.requests)), child.compass()})
		c.requests = append(c.requests, offer{pushed: child.pushed})
	}
	c.addPlan(r.pushed, &r.planner.run, r.planned)
	r.vertex.read(label{kind: requestLabel}, r.own)
	r.planner.moves += r.vertex.taken
	r.vertex.taken = 0
}

func (r *reader) promiseOfChild(dst []promised, pushed label) (promise, bool) {
	if pushed.kind == specialLabel {
		return r.promiseOfSpecial(dst, pushed)
	}
	child := &r.planner.children[pushed.index-1]
	kind := r.kinds.of(r.phases.marked.nonterminal(child.pushed), child.visits, &r.key)
	return promise{mcfg.Nonterminal(kind), promiseRequest(dst, child.pushed, child.visits)}, true
}

// promiseOfSpecial also runs the moves of the special vertex, as no kind stands for it.
func (r *reader) promiseOfSpecial(dst []promised, pushed label) (promise, bool) {
	k := r.phases.marked
	v := k.specialVisit(pushed.inner)
	start := len(dst)
	dst = k.promiseSpecial(dst, pushed.inner, v)
	kept, known := r.specialKept[v]
	if !known {
		kept = r.special.keeps(pushed, dst[start:])
		r.specialKept[v] = kept
	}
	return promise{silent, dst}, kept
}

// readBottom adds to g the nonterminals for the vertices under the simulated tree, and emits
// their rules.
func (r *reader) readBottom(g *mcfg.Grammar) {
	k := r.phases.marked
	name := cmp.Or(k.DescribeLabel(automaton.Root).Source, "S")
	g.Start = g.Add(name, 1)
	roots := map[factor]mcfg.Nonterminal{}
	orders := map[factor]mcfg.Nonterminal{}
	r.phases.roots = map[factor]request{}
	for _, count := range k.counts() {
		roots[count] = g.Add(name, int(count))
		orders[count] = g.Add(name, 1)
		r.phases.roots[count] = 0
	}
	r.out.FanOut = g.FanOut
	for _, count := range k.counts() {
		r.head = roots[count]
		r.pushed = automaton.Root
		r.own = promiseRoot(nil, count)
		r.vertex.promiseOf = r.promiseOfChild
		r.planner.plan(automaton.Root, k.rootVisits(count))

		r.head = orders[count]
		r.vertex.promiseOf = func(dst []promised, _ label) (promise, bool) {
			return promise{roots[count], promiseRoot(dst, count)}, true
		}
		if r.planner.meter.Err() == nil {
			r.vertex.read(label{kind: orderLabel, index: int32(count)}, promiseOrder())
		}
	}
	r.head = g.Start
	r.vertex.promiseOf = func(dst []promised, pushed label) (promise, bool) {
		return promise{orders[factor(pushed.index)], append(dst, promiseOrder()...)}, true
	}
	r.vertex.read(label{kind: rootLabel}, promiseWord())
}
