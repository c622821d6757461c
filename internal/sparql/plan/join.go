package plan

// A nested pattern is joined in one of two ways. Sideways, it runs once for
// each row and starts from that row's bindings, which suits few rows or a
// selective start. By hash, it runs once by itself and its solutions are
// stored. The cheaper estimate wins; but a pattern that the row hardly narrows
// is always stored, since a low guess at the rows would make it quadratic.
// Where the guess at the rows decides, a Switch lets the evaluator overrule it.

import (
	"math"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// A Switch's patience, as a multiple of the cost of storing the pattern.
const (
	// trialShare is for a pattern that is expected to be stored in the end.
	trialShare = 1.0 / 64
	// regretShare is for one that is not. The cost of storing is a guess too, so it is generous.
	regretShare = 2
)

// planKey has only a digest of the situation, since hashing all of it would be most of planning.
type planKey struct {
	content content
	digest  uint64
}

// known is a plan for a situation, and the next with the same key.
type known struct {
	at     situation
	joined bool
	node   Node
	next   *known
}

// recall finds the place for a pattern's plan, which is shared by all situations that do not differ to it.
func (p *planner) recall(c content, v variables, at situation, joined bool) *known {
	at = at.narrowed(v.mentioned)
	key := planKey{c, at.certain.digest() + 3*at.possible.digest() + math.Float64bits(at.calls)}
	first := p.planned[key]
	for k := first; k != nil; k = k.next {
		if p.work(1); k.joined == joined && k.at == at {
			return k
		}
	}
	p.use(2*bytesPerPart + p.setBytes/2)
	k := &known{at: at, joined: joined, next: first}
	p.planned[key] = k
	return k
}

func (p *planner) remembered(c content, v variables, at situation) Node {
	k := p.recall(c, v, at, false)
	if k.node == nil {
		k.node = c.plan(p, k.at)
	}
	return k.node
}

func (p *planner) element(e *element, at situation) Node {
	switch e.content.(type) {
	case *group, *union, *selection, *grouping:
		if e.needs.empty() {
			return p.join(e.content, e.variables, at)
		}
	}
	return p.remembered(e.content, e.variables, at)
}

func (p *planner) join(c content, v variables, at situation) Node {
	k := p.recall(c, v, at, true)
	if k.node == nil {
		k.node = p.chooseJoin(c, v, k.at)
	}
	return k.node
}

func (p *planner) chooseJoin(c content, v variables, at situation) Node {
	switch {
	case v.correlated, at.once && at.possible.within(at.constant):
		return p.remembered(c, v, at)
	case v.volatile, !p.optimise:
		return p.hashJoin(c, v, at)
	case at.once, !at.substituted.empty(), p.exhausted():
		// Within EXISTS, a table would be rebuilt for each substitution.
		return p.remembered(c, v, at)
	}
	sideways, hashed := p.remembered(c, v, at), p.hashJoin(c, v, at)
	narrows := 2*sideways.estimate().cost < hashed.Body.estimate().cost
	// The index tells how many rows share a stored term, but not a computed value, or one that is kept from a sub-query.
	if _, isSelection := c.(*selection); !v.possible.intersect(at.possible).overlaps(p.assigned) && (narrows || !isSelection) {
		hashed.rows = hashed.Body.estimate().rows
	}
	hashed.rows = min(hashed.rows, sideways.estimate().rows)
	hashed.cost = probeCost + hashed.rows*rowCost
	if !narrows && hashed.Body.estimate().cost > 4*seekCost {
		return hashed
	}
	if hashed.total(at.calls) < sideways.estimate().total(at.calls) {
		return &Switch{Estimate: hashed.Estimate, Sideways: sideways, Stored: hashed, Patience: trialShare * hashed.setup}
	}
	switch c.(type) {
	case *selection, *grouping:
		// These do much work for each row, and rows often repeat their keys.
		cached := &Cache{Estimate: *sideways.estimate(), Key: at.possible.list(), Columns: v.possible.list(), Body: sideways}
		return &Switch{Estimate: cached.Estimate, Sideways: cached, Stored: hashed, Patience: regretShare * hashed.setup}
	}
	return sideways
}

func (p *planner) hashJoin(c content, v variables, at situation) *HashJoin {
	alone := at.hiding(v.mentioned)
	alone.calls, alone.once = 1, true
	node := &HashJoin{Hidden: v.mentioned.list(), Columns: v.possible.list(), Body: p.remembered(c, v, alone)}
	if kept := v.possible.intersect(alone.wanted); at.distinct && p.optimise && kept != v.possible {
		node.Columns = kept.list()
		node.Body = &Distinct{Estimate: node.Body.estimate().then(Estimate{rows: 1, cost: probeCost}), Columns: node.Columns, Body: node.Body}
	}
	body := node.Body.estimate()
	node.rows, node.setup = body.rows, body.total(1)+body.rows*storeCost
	if v.possible.overlaps(at.possible) {
		node.rows = min(body.rows, 1)
	}
	node.cost = probeCost + node.rows*rowCost
	return node
}

type union struct{ branches []*group }

func (t *translator) union(branches []*group) *group {
	if len(branches) == 1 {
		return branches[0]
	}
	v := branches[0].variables
	for _, branch := range branches[1:] {
		certain, resources := v.certain.intersect(branch.certain), v.resources.intersect(branch.resources)
		v = v.joined(branch.variables)
		v.certain, v.resources = certain, resources
	}
	g := t.newGroup()
	g.add(&union{branches}, v, slotSet{})
	return g
}

func (u *union) plan(p *planner, at situation) Node {
	node := &Union{}
	for _, branch := range u.branches {
		planned := p.remembered(branch, branch.variables, at)
		estimate := planned.estimate()
		node.Branches = append(node.Branches, planned)
		node.Estimate = Estimate{node.rows + estimate.rows, node.cost + estimate.cost, node.setup + estimate.setup}
	}
	return node
}

type minus struct {
	body   *group
	shared slotSet
	// alwaysShares tells that every compatible solution has a variable in common.
	alwaysShares bool
}

func (t *translator) minus(p *algebra.Minus) *group {
	if t.matchesNothing(p.Right) {
		return t.pattern(p.Left)
	}
	g, body := t.pattern(p.Left), t.pattern(p.Right)
	shared := g.possible.intersect(body.possible).without(setOf(t.graphs.Slot))
	if !shared.empty() {
		always := shared.overlaps(g.certain.intersect(body.certain))
		g.add(&minus{body, shared, always}, body.bindingNothing(), body.mentioned)
	}
	return g
}

func (m *minus) plan(p *planner, at situation) Node {
	var body Node
	if at = at.wanting(m.shared); m.alwaysShares && p.optimise {
		body = p.join(m.body, m.body.variables, at)
	} else {
		hashed := p.hashJoin(m.body, m.body.variables, at)
		hashed.Overlap, body = m.shared.list(), hashed
	}
	return without(body)
}

// without passes on the rows for which a pattern has no solution.
func without(body Node) Node {
	estimate := body.estimate()
	return &Minus{Estimate: Estimate{rows: 1 - chanceOfAny(*estimate), cost: estimate.untilFirst(), setup: estimate.setup}, Body: body}
}
