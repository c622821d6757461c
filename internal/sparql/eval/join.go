package eval

// The joins that store one side. A hash join evaluates its body once, on the
// first row that arrives, and again only when an enclosing EXISTS substitutes
// other values. The planner chooses it when that is cheaper than running the
// body for each row. A cache is between the two: it runs its body sideways,
// but only once for each key.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/plan"
)

func (m *machine) compileValues(node *plan.Values, next step) step {
	rows, merge := m.newTable(node.Columns), m.newMerger(node.Columns, next).merge
	for _, values := range node.Rows {
		m.tick()
		rows.add(values)
	}
	return func() bool { return rows.probe(merge) }
}

func (m *machine) compileHashJoin(node *plan.HashJoin, next step) step {
	rows, hidden := m.newTable(node.Columns), m.newHider(node.Hidden)
	body, merge := m.compile(node.Body, rows.keep), m.newMerger(node.Columns, next).merge
	if len(node.Overlap) > 0 {
		merge = m.requireOverlap(node, merge)
	}
	built, builtFor := false, make([]id, len(node.Hidden))
	return func() bool {
		for i, slot := range node.Hidden {
			if builtFor[i] != m.base[slot] || isScratch(builtFor[i]) {
				built, builtFor[i] = false, m.base[slot]
			}
		}
		if !built {
			built = true
			rows.reset()
			hidden.run(body)
		}
		if len(node.Overlap) > 0 && !slices.ContainsFunc(node.Overlap, func(slot plan.Slot) bool { return m.row[slot] != 0 }) {
			return true
		}
		return rows.probe(merge)
	}
}

// requireOverlap passes over the stored rows that share no variable with the machine's row.
func (m *machine) requireOverlap(node *plan.HashJoin, merge func([]id) bool) func([]id) bool {
	var columns []int
	for _, slot := range node.Overlap {
		columns = append(columns, slices.Index(node.Columns, slot))
	}
	return func(values []id) bool {
		m.tick()
		for i, column := range columns {
			if values[column] != 0 && m.row[node.Overlap[i]] != 0 {
				return merge(values)
			}
		}
		return true
	}
}

func (m *machine) compileCache(node *plan.Cache, next step) step {
	rows := &rowStore{machine: m, columns: node.Columns}
	body, merger := m.compile(node.Body, rows.keep), m.newMerger(node.Columns, next)
	keys, key := m.newTupleSet(len(node.Key)), make([]id, len(node.Key))
	// The rows of a key lie between its bound and the next.
	bounds := push(&m.memory, nil, 0)
	return func() bool {
		if keys.find(m.gather(key, node.Key)) < 0 && (outgrows(&m.memory, bounds) || outgrows(&m.memory, rows.cells)) {
			keys.reset()
			rows.reset()
			bounds = bounds[:1]
		}
		number, added := keys.add(key)
		if added {
			body()
			bounds = push(&m.memory, bounds, rows.count)
		}
		for stored := bounds[number]; stored < bounds[number+1]; stored++ {
			if !merger.merge(rows.at(stored)) {
				return false
			}
		}
		return true
	}
}
