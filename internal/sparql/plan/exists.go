package plan

// EXISTS runs its pattern with the row's bindings as constants, and stops at
// the first solution. Where the pattern walks a repeated path and then tests
// the far end, as in "does an ancestor state this family", the walk and the
// test become one Reach, which remembers its answer for every node on the way.
// That makes the test linear in the size of the hierarchy, however deep.

// patternTest is an EXISTS that has not been planned.
type patternTest struct{ body *group }

func (t *patternTest) plan(p *planner, at situation) *Exists {
	at = at.narrowed(t.body.mentioned)
	at.substituted, at.constant = at.possible, at.certain
	body := isolated(at.wanting(slotSet{}), t.body.loose, func(at situation) Node {
		if !p.prunes(t.body) {
			return sequenceOf(p.order(t.body, at.counting()))
		}
		return p.withReach(p.order(t.body, at.wanting(at.wanted.union(t.body.shared()))), at.wanted)
	})
	return &Exists{Substituted: at.substituted.list(), Body: body}
}

// withReach makes a sequence of steps whose solutions only need to exist.
func (p *planner) withReach(steps []placement, wanted slotSet) Node {
	for i, step := range steps {
		if reach := reachOf(step, steps[i+1:]); reach != nil {
			reach.Test = p.withReach(steps[i+1:], wanted)
			reach.Estimate = step.node.estimate().then(*reach.Test.estimate())
			reach.cost, reach.rows = reach.cost/pathDepth, min(reach.rows, 1)
			return sequence(sequenceOf(steps[:i]), reach)
		}
	}
	return p.pruned(steps, wanted, true)
}

// reachOf returns a Reach, less its Test, if one can stand for a step and the rest.
func reachOf(step placement, rest []placement) *Reach {
	closure, ok := step.node.(*Closure)
	if !ok || !closure.Path.Many {
		return nil
	}
	at := step.at
	reach := &Reach{From: closure.Subject, To: closure.Object, Path: closure.Path, Graphs: closure.Graphs}
	if !at.certain.has(reach.From.Slot) {
		reach.From, reach.To, reach.Path = reach.To, reach.From, reach.Path.Reversed()
	}
	test := binding(closure.Graphs.Slot)
	for _, later := range rest {
		test = test.joined(later.variables)
	}
	context := test.mentioned.intersect(at.possible)
	needsNodeCheck := closure.Path.Zero && !closure.InGraph && !at.constant.has(reach.From.Slot) && reach.To.ID == 0
	// An answer is remembered by the values in Context, so these must be all that it depends on.
	mayBeSubstituted := context.intersect(at.substituted).without(at.constant)
	if !at.certain.has(reach.From.Slot) || at.possible.has(reach.To.Slot) || context.has(reach.From.Slot) ||
		needsNodeCheck || !mayBeSubstituted.empty() || test.volatile {
		return nil
	}
	reach.Context = context.list()
	return reach
}

// chanceOfAny guesses how often a pattern has a solution, and is never sure.
func chanceOfAny(e Estimate) float64 { return min(max(e.rows, 0.05), 0.7) }

// TestedTriple recognises EXISTS or NOT EXISTS of one triple pattern, which is as quick as a memo would be.
func TestedTriple(condition Expression) (pattern *Scan, wanted bool) {
	if exists, ok := condition.(*Exists); ok {
		pattern, _ = exists.Body.(*Scan)
		return pattern, true
	}
	if negated := argumentOf(condition, Not); negated != nil {
		pattern, wanted = TestedTriple(negated)
	}
	return pattern, !wanted
}

func testsOneTriple(condition Expression) bool {
	pattern, _ := TestedTriple(condition)
	return pattern != nil
}
