package eval

// A switch joins a pattern sideways until that has taken a given amount of
// work, and by hash from then on. So a LIMIT that is soon met builds no table,
// and a sub-query that runs far more often than was estimated is not quadratic.

import "github.com/ricograph/ricograph/internal/sparql/plan"

func (m *machine) compileSwitch(node *plan.Switch, next step) step {
	// spent leaves out the work of the steps that follow.
	var spent int64
	sideways := m.compileLater(node.Sideways, func() bool {
		spent += m.work()
		more := next()
		spent -= m.work()
		return more
	})
	stored := m.compileLater(node.Stored, next)
	return func() bool {
		if float64(spent) > node.Patience {
			return stored()
		}
		m.tick()
		spent -= m.work()
		more := sideways()
		spent += m.work()
		return more
	}
}

// compileLater waits for the first row, since switches within switches would double the steps at each level.
func (m *machine) compileLater(node plan.Node, next step) step {
	var compiled step
	return func() bool {
		if compiled == nil {
			compiled = m.compile(node, next)
		}
		return compiled()
	}
}
