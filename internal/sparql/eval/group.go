package eval

// GROUP BY numbers its groups in a tupleSet, and each aggregate keeps its state
// in an array by that number, so it stores nothing for a row. Sums read numbers
// from the dataset without decoding their terms.

import (
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// accumulator is one aggregate's state for all groups.
type accumulator interface {
	// open starts a group. Groups are opened in order, from zero on each run.
	open(group int)
	// add takes in the machine's row.
	add(group int)
	result(group int) id
}

func (m *machine) compileGroup(node *plan.Group, next step) step {
	columns := append([]plan.Slot(nil), node.Keys...)
	accumulators := make([]accumulator, len(node.Aggregates))
	for i, aggregate := range node.Aggregates {
		columns, accumulators[i] = append(columns, aggregate.Slot), m.newAccumulator(aggregate, len(node.Keys) > 0)
	}
	groups, values := m.newTupleSet(len(node.Keys)), make([]id, len(columns))
	key, current := values[:len(node.Keys)], -1
	enter := func() {
		var added bool
		if current, added = groups.add(key); added {
			for _, a := range accumulators {
				a.open(current)
			}
		}
	}
	take := func() bool {
		// Rows of one group often come together, and then need no look-up.
		changed := current < 0
		for i, slot := range node.Keys {
			term := m.settled(m.row[slot])
			changed, key[i] = changed || key[i] != term, term
		}
		if changed {
			enter()
		}
		for _, a := range accumulators {
			a.add(current)
		}
		return true
	}
	if len(key) == 0 && len(accumulators) == 1 {
		if c, ok := accumulators[0].(*count); ok && c.argument == nil {
			take = func() bool { c.of[0]++; return true }
		}
	}
	body := m.compile(node.Body, take)
	merger := m.newMerger(columns, next)
	return func() bool {
		groups.reset()
		if current = -1; len(key) == 0 {
			enter()
		}
		body()
		for group := range groups.count {
			copy(key, groups.tuple(group))
			for i, a := range accumulators {
				values[len(key)+i] = a.result(group)
			}
			if !merger.merge(values) {
				return false
			}
		}
		return true
	}
}

func (m *machine) newAccumulator(aggregate plan.Aggregate, keyed bool) accumulator {
	if !aggregate.Distinct {
		return m.newSetFunction(aggregate)
	}
	d := &distinctOnly{machine: m}
	for _, slot := range aggregate.Columns {
		d.columns = append(d.columns, m.compileID(plan.Operand{Slot: slot}))
	}
	if aggregate.Argument != nil {
		// The function reads the argument from the row, so that it is evaluated once.
		d.columns, d.cell = []func() id{m.compileID(aggregate.Argument)}, &m.row[aggregate.Slot]
		aggregate.Argument = plan.Operand{Slot: aggregate.Slot}
	}
	d.accumulator = m.newSetFunction(aggregate)
	if d.key = make([]id, len(d.columns)+1); keyed {
		d.seen, d.firstGroups = m.newSeenSet(len(d.key)), m.newTupleSet(len(d.columns))
	} else {
		d.seen = m.newSeenSet(len(d.columns))
	}
	return d
}

// distinctOnly keeps repeats from an accumulator. Most values occur in only one
// group, so it notes each value's first group, and hashes just the other pairs.
type distinctOnly struct {
	accumulator
	machine *machine
	columns []func() id
	cell    *id
	// key is the columns' values and then the group.
	key  []id
	seen *seenSet
	// firstGroups is nil if there is one group.
	firstGroups *tupleSet
	firstGroup  []id
}

func (d *distinctOnly) open(group int) {
	if group == 0 {
		d.seen.reset()
	}
	if group == 0 && d.firstGroups != nil {
		d.firstGroups.reset()
		d.firstGroup = d.firstGroup[:0]
	}
	d.accumulator.open(group)
}

func (d *distinctOnly) add(group int) {
	for i, column := range d.columns {
		d.key[i] = column()
	}
	if !d.isNew(id(group)) {
		return
	}
	if d.cell == nil {
		d.accumulator.add(group)
		return
	}
	saved := *d.cell
	*d.cell = d.key[0]
	d.accumulator.add(group)
	*d.cell = saved
}

func (d *distinctOnly) isNew(group id) bool {
	values := d.key[:len(d.columns)]
	if d.firstGroups == nil {
		return d.seen.isNew(values)
	}
	number, added := d.firstGroups.add(values)
	if added {
		d.firstGroup = push(&d.machine.memory, d.firstGroup, group)
		return true
	}
	d.key[len(values)] = group
	return d.firstGroup[number] != group && d.seen.isNew(d.key)
}

// intern gives a computed value its id.
func (m *machine) intern(v value.Value) id {
	m.spend(functionTicks + v.Size()/bytesPerTick)
	return m.terms.Intern(v.Term())
}
