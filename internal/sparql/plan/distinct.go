package plan

// Under DISTINCT, COUNT(DISTINCT), MIN, MAX, ASK and EXISTS, it does not matter
// how often a solution comes. Steps that bind nothing which is wanted then stop
// at their first match; and once a variable is done with, rows that differ only
// in it are merged before they can multiply.

// worthMerging is the cost of what follows a row from which it pays to look for a repeat.
const worthMerging = 8 * probeCost

func (p *planner) prunes(g *group) bool {
	return p.optimise && !g.pinned() && len(g.elements) <= maxReordered
}

// shared returns the variables that more than one element has.
func (g *group) shared() (shared slotSet) {
	var seen slotSet
	for _, e := range g.elements {
		shared, seen = shared.union(seen.intersect(e.mentioned)), seen.union(e.mentioned)
	}
	return shared
}

// pruned makes a sequence of steps. If they are all one test, the first of them is taken as it is.
func (p *planner) pruned(steps []placement, wanted slotSet, isTest bool) Node {
	whole, bound := sequence(), slotSet{}
	for ; len(steps) > 0; isTest = false {
		p.work(len(steps) * len(steps))
		step, node := steps[0], steps[0].node
		unwanted, rest := unwantedPart(steps, wanted)
		if unwanted == nil || isTest || len(unwanted) == 1 && node.estimate().rows <= 1 {
			unwanted, rest = nil, steps[1:]
		}
		live, cost := wanted, Estimate{rows: 1}
		for _, later := range rest {
			live, cost = live.union(later.mentioned), cost.then(*later.node.estimate())
		}
		if unwanted != nil {
			node = p.test(unwanted)
		} else {
			bound = bound.union(step.possible.without(step.at.certain))
		}
		whole, steps = sequence(whole, node), rest
		if !bound.within(live) && cost.cost > worthMerging && whole.estimate().rows > 1 {
			bound = bound.intersect(live)
			whole = &Distinct{Estimate: whole.estimate().then(Estimate{rows: 1, cost: probeCost}), Columns: bound.list(), Body: whole, Optional: true}
		}
	}
	return whole
}

// unwantedPart returns the first step and all that share its new variables, if none of those is wanted.
func unwantedPart(steps []placement, wanted slotSet) (part, rest []placement) {
	known := steps[0].at.certain
	tied := steps[0].possible.without(known)
	for before := (slotSet{}); before != tied; {
		before = tied
		for _, step := range steps {
			if step.mentioned.overlaps(tied) {
				tied = tied.union(step.mentioned.without(known))
			}
		}
	}
	if tied.empty() || tied.overlaps(wanted) {
		return nil, nil
	}
	for _, step := range steps {
		if step.mentioned.overlaps(tied) {
			part = append(part, step)
		} else {
			rest = append(rest, step)
		}
	}
	return part, rest
}

// test passes a row on once if some steps have a solution for it.
func (p *planner) test(steps []placement) Node {
	body := p.pruned(steps, slotSet{}, true)
	e, at := body.estimate(), steps[0].at
	node := &Filter{Estimate: Estimate{rows: min(e.rows, 1), cost: e.untilFirst(), setup: e.setup}, Condition: &Exists{Body: body}}
	var key slotSet
	for _, step := range steps {
		key = key.union(step.mentioned.intersect(at.possible))
	}
	if !testsOneTriple(node.Condition) && key.intersect(at.substituted).within(at.constant) {
		node.Condition = &Memo{Key: key.list(), Expression: node.Condition}
	}
	return node
}
