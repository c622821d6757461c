package plan

// Two parts of a group that share no variable, and meet only in a filter such as
// STR(?a) = STR(?b), would be a cross product. Each becomes a nested group that
// binds the same key from its side of the "=", so they can be joined by hash.
// The filter stays, since a key only rules pairs out.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

func (t *translator) joinOnEquality(g *group, condition Expression) {
	test, ok := condition.(*Call)
	if !ok || test.Name != string(algebra.Equal) && test.Name != SameTerm || g.pinned() || len(g.elements) > maxReordered {
		return
	}
	var reach [2]slotSet
	for side, argument := range test.Arguments {
		v := variablesOf(argument)
		if v.pinned() || v.mentioned.empty() || !v.mentioned.within(g.certain) {
			return
		}
		reach[side] = g.connectedTo(v.mentioned)
	}
	if reach[0].overlaps(reach[1]) {
		return
	}
	key, rest := t.temporary("key"), g.elements
	g.elements = nil
	for side, argument := range test.Arguments {
		part := &group{}
		rest = slices.DeleteFunc(slices.Clone(rest), func(e *element) bool {
			belongs := e.mentioned.overlaps(reach[side]) && e.mentioned.within(reach[side])
			if belongs {
				part.elements, part.variables, part.loose = append(part.elements, e), part.joined(e.variables), part.loose.union(e.loose)
			}
			return belongs
		})
		part.addBind(key, call(EqualityKey, argument))
		g.nest(part)
	}
	g.elements = append(g.elements, rest...)
}

// connectedTo adds all the variables that the group's elements tie to these. A filter that can wait until last ties none.
func (g *group) connectedTo(slots slotSet) slotSet {
	for before := (slotSet{}); before != slots; {
		before = slots
		for _, e := range g.elements {
			if _, isFilter := e.content.(*filter); (!isFilter || !e.loose.empty()) && e.mentioned.overlaps(slots) {
				slots = slots.union(e.mentioned)
			}
		}
	}
	return slots
}
