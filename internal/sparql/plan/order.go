package plan

// A group is ordered greedily, from each of a few promising first elements,
// and the cheapest whole order wins. After the first, the next element is the
// one that removes most rows for its cost, or adds fewest; so a filter runs as
// soon as its variables are bound. A cross product comes last. This takes
// quadratic time in the size of the group.

import (
	"cmp"
	"math"
	"slices"
)

const (
	// maxStarts is how many first elements are tried.
	maxStarts = 8
	// maxReordered is the largest group that is reordered.
	maxReordered = 400
	// maxEffort is how many elements are weighed before the planner settles
	// for one order of each group, and at ten times that, for the written one.
	maxEffort = 50_000
)

type planner struct {
	*statistics
	meter
	setBytes int
	uses
	optimise bool
	planned  map[planKey]*known
	effort   int
}

func (p *planner) exhausted() bool { return p.effort > 10*maxEffort }

// situation is what is known of the rows that a node will be given.
type situation struct {
	certain, possible slotSet
	// substituted may be bound by an enclosing EXISTS, and constant certainly are. Nothing hides these.
	substituted, constant slotSet
	calls                 float64
	// once promises a single call, where calls only guesses.
	once bool
	// distinct tells that only the distinct values of wanted count, beside those that the row has.
	distinct bool
	wanted   slotSet
}

// wanting is for a user to which only the distinct values of some variables matter.
func (s situation) wanting(wanted slotSet) situation {
	s.distinct, s.wanted = true, wanted
	return s
}

// counting is for a user to which every solution matters.
func (s situation) counting() situation {
	s.distinct, s.wanted = false, slotSet{}
	return s
}

func (s situation) knows(operand Operand) bool {
	return operand.ID != 0 || s.possible.has(operand.Slot)
}

func (s situation) hiding(hidden slotSet) situation {
	s.wanted = s.wanted.union(hidden.intersect(s.possible))
	s.certain = s.certain.without(hidden).union(s.constant)
	s.possible = s.possible.without(hidden).union(s.substituted)
	return s
}

// after is the situation once a pattern has given this many rows for each.
func (s situation) after(v variables, rows float64) situation {
	s.certain, s.possible = s.certain.union(v.certain), s.possible.union(v.possible)
	s.calls, s.once = min(s.calls*rows, hugeEstimate), false
	return s
}

// narrowed forgets what makes no difference to a pattern, so that its plan can be reused.
func (s situation) narrowed(mentioned slotSet) situation {
	s.certain, s.possible = s.certain.intersect(mentioned), s.possible.intersect(mentioned)
	s.substituted, s.constant = s.substituted.intersect(mentioned), s.constant.intersect(mentioned)
	if s.wanted = s.wanted.intersect(mentioned); !s.distinct {
		s.wanted = slotSet{}
	}
	_, exponent := math.Frexp(max(s.calls, 1))
	s.calls = math.Ldexp(1, exponent&^1) // The nearest power of four.
	return s
}

// placement is an element, planned for its place in an order.
type placement struct {
	*element
	at   situation
	node Node
}

// ordering is an order under construction.
type ordering struct {
	planner *planner
	group   *group
	// successors lists, for each element, those that must wait for it.
	successors [][]int
	// waiting counts what each element waits for, and is -1 once it is placed.
	waiting []int
	domains []float64
	at      situation
	cost    float64
	steps   []placement
	// eager lets any look-up bind its variables, and not only one that is needed from the start.
	eager bool
	start situation
}

func (p *planner) order(g *group, at situation) []placement {
	if !p.optimise || len(g.elements) < 2 || len(g.elements) > maxReordered || p.exhausted() {
		return p.writtenOrder(g, at)
	}
	g.markPathsInGraph()
	empty := p.newOrdering(g, at)
	best := empty.best(nil)
	if slices.ContainsFunc(g.elements, func(e *element) bool { return is[*lookup](e) && !e.content.(*lookup).needed(at) }) {
		empty.eager = true
		best = empty.best(best)
	}
	p.use(len(best.steps) * (bytesPerPart + p.setBytes/4))
	return best.steps
}

// best completes an empty ordering from several starts, and returns the cheapest of those and the best so far.
func (o *ordering) best(best *ordering) *ordering {
	for _, first := range o.starts() {
		candidate := o.fork()
		for next := first; next >= 0 && (best == nil || candidate.cost < best.cost); next = candidate.cheapest() {
			candidate.place(next)
		}
		if best == nil || candidate.cost < best.cost {
			best = candidate
		}
		if o.planner.effort > maxEffort {
			break
		}
	}
	return best
}

func (p *planner) writtenOrder(g *group, at situation) []placement {
	steps := make([]placement, len(g.elements))
	for i, e := range g.elements {
		p.use(bytesPerPart + p.setBytes/4)
		steps[i] = placement{e, at, p.element(e, at)}
		at = at.after(e.variables, steps[i].node.estimate().rows)
	}
	return steps
}

func (p *planner) newOrdering(g *group, at situation) *ordering {
	count := len(g.elements)
	o := &ordering{planner: p, group: g, at: at, start: at, successors: make([][]int, count), waiting: make([]int, count)}
	o.domains = make([]float64, slices.Max(append(g.mentioned.list(), NoSlot))+1)
	// certain has what is bound before each element.
	certain := make([]slotSet, count+1)
	for later, e := range g.elements {
		certain[later+1] = certain[later].union(e.certain)
		for earlier := range later {
			if first := g.elements[earlier]; first.mustPrecede(e) && (!is[*bind](first) || !e.onlyTests(certain[earlier])) {
				o.successors[earlier] = append(o.successors[earlier], later)
				o.waiting[later]++
			}
		}
	}
	return o
}

func (o *ordering) fork() *ordering {
	fork := *o
	fork.waiting, fork.domains = slices.Clone(o.waiting), slices.Clone(o.domains)
	fork.steps = make([]placement, 0, len(o.waiting))
	return &fork
}

func (o *ordering) ready(index int) bool {
	e := o.group.elements[index]
	if pair, ok := e.content.(*same); ok && !o.at.certain.has(pair.left) && !o.at.certain.has(pair.right) {
		return false
	}
	if l, ok := e.content.(*lookup); ok && !o.eager && !l.needed(o.start) && !l.columns.within(o.at.certain) {
		return false
	}
	return o.waiting[index] == 0 && e.needs.within(o.at.certain)
}

func (o *ordering) weigh(index int) Estimate {
	o.planner.effort++
	o.planner.work(16 + o.planner.setBytes)
	e := o.group.elements[index]
	if pattern, ok := e.content.(*triple); ok {
		return pattern.estimate(o.planner, o.at, o.domains)
	}
	return *o.planner.element(e, o.at).estimate()
}

// starts returns the elements that may go first, those with fewest rows leading.
func (o *ordering) starts() []int {
	var starts []int
	rows := make([]float64, len(o.waiting))
	for index := range o.waiting {
		if o.ready(index) {
			starts, rows[index] = append(starts, index), o.weigh(index).rows
		}
	}
	slices.SortStableFunc(starts, func(a, b int) int { return cmp.Compare(rows[a], rows[b]) })
	return starts[:min(len(starts), maxStarts)]
}

// cheapest returns the element to place next, or -1 when all are placed.
func (o *ordering) cheapest() int {
	best, bestRank, bestCrosses := -1, 0.0, false
	for index, e := range o.group.elements {
		if !o.ready(index) {
			continue
		}
		estimate := o.weigh(index)
		rank := (estimate.rows - 1) / (rowCost + estimate.cost + estimate.setup/max(o.at.calls, 1))
		crosses := estimate.rows > 1 && !e.mentioned.overlaps(o.at.possible)
		if crosses {
			rank = estimate.rows
		}
		if best < 0 || bestCrosses && !crosses || bestCrosses == crosses && rank < bestRank {
			best, bestRank, bestCrosses = index, rank, crosses
		}
	}
	return best
}

func (o *ordering) place(index int) {
	e := o.group.elements[index]
	var node Node
	if pattern, ok := e.content.(*triple); ok {
		node = &Scan{Estimate: o.weigh(index), Triple: pattern.terms, Graphs: pattern.graphs, Calls: o.at.calls}
		pattern.narrow(o.domains)
	} else {
		node = o.planner.element(e, o.at)
	}
	o.steps = append(o.steps, placement{e, o.at, node})
	o.cost += node.estimate().total(o.at.calls)
	if empty, ok := node.(*Sequence); ok && len(empty.Steps) == 0 && e.possible.within(o.at.certain) {
		o.steps = o.steps[:len(o.steps)-1]
	} else {
		o.at = o.at.after(e.variables, node.estimate().rows)
	}
	o.waiting[index] = -1
	for _, later := range o.successors[index] {
		o.waiting[later]--
	}
}
