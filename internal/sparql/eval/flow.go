package eval

// The operators that only direct the flow of rows. Each costs a call per row
// and stores nothing, except Distinct, which keeps a tuple for each row it passes.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/plan"
)

func (m *machine) compileSequence(node *plan.Sequence, next step) step {
	for i, part := range slices.Backward(node.Steps) {
		next = m.compile(part, next)
		if m.namesBlanks && i > 0 && !isBind(node.Steps[i-1]) {
			// BNODE("name") is the same node throughout the expressions of one solution.
			inSolution := next
			next = func() bool { m.environment.NextSolution(); return inSolution() }
		}
	}
	return next
}

func isBind(node plan.Node) bool {
	_, ok := node.(*plan.Bind)
	return ok
}

func (m *machine) compileUnion(node *plan.Union, next step) step {
	branches := make([]step, len(node.Branches))
	for i, branch := range node.Branches {
		branches[i] = m.compile(branch, next)
	}
	return func() bool {
		for _, branch := range branches {
			if m.tick(); !branch() {
				return false
			}
		}
		return true
	}
}

func (m *machine) compileOptional(node *plan.Optional, next step) step {
	matched := false
	body := m.compile(node.Body, func() bool {
		matched = true
		return next()
	})
	return func() bool {
		matched = false
		return body() && (matched || next())
	}
}

func (m *machine) compileMinus(node *plan.Minus, next step) step {
	return m.compileIfMatched(node.Body, false, next)
}

// compileIfMatched passes a row on if whether a pattern has a solution is as wanted.
func (m *machine) compileIfMatched(pattern plan.Node, wanted bool, next step) step {
	findsNothing := m.compile(pattern, stop)
	table, source, target := m.presence(pattern)
	if table == nil {
		return func() bool { return findsNothing() == wanted || next() }
	}
	return func() bool {
		if table.built && *source != 0 && *target == 0 {
			return table.has(*source) != wanted || next()
		}
		return findsNothing() == wanted || next()
	}
}

func (m *machine) compileFilter(node *plan.Filter, next step) step {
	if pattern, wanted := plan.TestedTriple(node.Condition); pattern != nil {
		return m.compileIfMatched(pattern, wanted, next)
	}
	condition := m.compileTest(node.Condition)
	return func() bool { return condition() != isTrue || next() }
}

func (m *machine) compileIsolate(node *plan.Isolate, next step) step {
	hidden := m.newHider(node.Hidden)
	rejoin := m.newMerger(node.Hidden, next)
	body := m.compile(node.Body, func() bool { return rejoin.merge(hidden.saved) })
	return func() bool { return hidden.run(body) }
}

func (m *machine) compileDistinct(node *plan.Distinct, next step) step {
	seen, values := m.newSeenSet(len(node.Columns)), make([]id, len(node.Columns))
	body := m.compile(node.Body, func() bool {
		if node.Optional && outgrows(&m.memory, seen.tuples) {
			seen.reset()
		}
		return !seen.isNew(m.gather(values, node.Columns)) || next()
	})
	return func() bool {
		seen.reset()
		return body()
	}
}

func (m *machine) compileSlice(node *plan.Slice, next step) step {
	var skipped, passed int64
	var more bool
	body := m.compile(node.Body, func() bool {
		if skipped < node.Offset {
			skipped++
			return true
		}
		passed++
		more = next()
		return more && passed != node.Limit
	})
	return func() bool {
		skipped, passed, more = 0, 0, true
		if node.Limit != 0 {
			body()
		}
		return more
	}
}

// hider runs a step with some slots unbound, but for what EXISTS has substituted.
type hider struct {
	machine *machine
	slots   []plan.Slot
	saved   []id
}

func (m *machine) newHider(slots []plan.Slot) *hider {
	return &hider{m, slots, make([]id, len(slots))}
}

func (h *hider) run(body step) bool {
	row := h.machine.row
	for i, slot := range h.slots {
		h.saved[i], row[slot] = row[slot], h.machine.base[slot]
	}
	more := body()
	for i, slot := range h.slots {
		row[slot] = h.saved[i]
	}
	return more
}

// merger extends the row with stored values, in which zero is unbound.
type merger struct {
	machine *machine
	slots   []plan.Slot
	filled  []plan.Slot
	next    step
}

func (m *machine) newMerger(slots []plan.Slot, next step) *merger {
	return &merger{m, slots, make([]plan.Slot, len(slots)), next}
}

// merge calls the next step if the values agree with the row.
func (g *merger) merge(values []id) bool {
	g.machine.tick()
	row, filled, agrees := g.machine.row, g.filled[:0], true
	for i, slot := range g.slots {
		if row[slot] == 0 {
			row[slot], filled = values[i], append(filled, slot)
		} else if values[i] != 0 && !g.machine.sameTerm(values[i], row[slot]) {
			agrees = false
			break
		}
	}
	more := !agrees || g.next()
	for _, slot := range filled {
		row[slot] = 0
	}
	return more
}
