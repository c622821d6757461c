package eval

// The set functions. An argument that is unbound or fails is left out of COUNT
// and SAMPLE, sorts lowest for MIN and MAX, and makes SUM, AVG and GROUP_CONCAT
// unbound, so that a partial total is never shown as a whole one.

import (
	"unsafe"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// smallCounts is how many counts keep their ids, to spare a look-up for each of many small groups.
const smallCounts = 64

func (m *machine) newSetFunction(aggregate plan.Aggregate) accumulator {
	switch argument := aggregate.Argument; aggregate.Function {
	case "COUNT":
		c := &count{states: states[int64]{machine: m}}
		if argument != nil {
			c.argument = m.compilePresence(argument)
		}
		return c
	case "SUM", "AVG":
		m.memory.use(int(unsafe.Sizeof(sum{})))
		s := &sum{states: states[value.Sum]{machine: m}, average: aggregate.Function == "AVG", argument: m.compileComparable(argument)}
		s.variable, _ = argument.(plan.Operand)
		return s
	case "MIN":
		return &extreme{states[best]{machine: m}, m.compileID(argument), -1}
	case "MAX":
		return &extreme{states[best]{machine: m}, m.compileID(argument), 1}
	case "SAMPLE":
		return &sample{states[id]{machine: m}, m.compileID(argument)}
	case "GROUP_CONCAT":
		return &concatenation{states[joinedText]{machine: m}, m.compileValue(argument), aggregate.Separator}
	}
	panic("unknown aggregate " + aggregate.Function)
}

// states has a T for each group.
type states[T any] struct {
	machine *machine
	of      []T
}

func (s *states[T]) open(group int) { s.of = extended(&s.machine.memory, s.of[:group], group+1) }

type count struct {
	states[int64]
	argument func() id
	small    [smallCounts]id
}

func (c *count) add(group int) {
	if c.argument == nil || c.argument() != 0 {
		c.of[group]++
	}
}

func (c *count) result(group int) id {
	total := c.of[group]
	if total >= smallCounts {
		return c.machine.intern(value.Integer(total))
	}
	if c.small[total] == 0 {
		c.small[total] = c.machine.intern(value.Integer(total))
	}
	return c.small[total]
}

type sum struct {
	states[value.Sum]
	average  bool
	argument func() value.Value
	// variable is the argument, if it is that simple.
	variable plan.Operand
	// recent spares a look-up for quantities that repeat.
	recent [256]struct {
		id     id
		number dataset.Number
	}
}

func (s *sum) add(group int) {
	if term := s.machine.read(s.variable); term != 0 {
		entry := &s.recent[uint8(term^term>>8)]
		if entry.id != term {
			if number, ok := s.machine.terms.number(term); ok {
				entry.id, entry.number = term, number
			}
		}
		if entry.id == term {
			s.of[group].AddNumber(entry.number)
			return
		}
	}
	before, addend := s.of[group].Size(), s.argument()
	s.of[group].Add(addend)
	if after := s.of[group].Size(); after > 0 {
		s.machine.spend(after)
		s.machine.memory.charge(after - before)
	}
}

func (s *sum) result(group int) id {
	if s.average {
		return s.machine.intern(s.of[group].Average())
	}
	return s.machine.intern(s.of[group].Total())
}

type best struct {
	id    id
	found bool
}

type extreme struct {
	states[best]
	argument func() id
	// direction is 1 for MAX and -1 for MIN.
	direction int
}

func (e *extreme) add(group int) {
	term, soFar := e.argument(), &e.of[group]
	terms := &e.machine.terms
	if !soFar.found || term != soFar.id && e.machine.order(new(terms.comparable(term)), new(terms.comparable(soFar.id)))*e.direction > 0 {
		*soFar = best{term, true}
	}
}

func (e *extreme) result(group int) id { return e.of[group].id }

type sample struct {
	states[id]
	argument func() id
}

func (s *sample) add(group int) {
	if s.of[group] == 0 {
		s.of[group] = s.argument()
	}
}

func (s *sample) result(group int) id { return s.of[group] }

type joinedText struct {
	text            []byte
	started, failed bool
}

type concatenation struct {
	states[joinedText]
	argument  func() value.Value
	separator string
}

func (c *concatenation) add(group int) {
	c.machine.spend(functionTicks)
	joined := &c.of[group]
	text, ok := c.argument().Str()
	if joined.failed = joined.failed || !ok; joined.failed {
		return
	}
	joined.text = reserve(&c.machine.memory, joined.text, len(c.separator)+len(text))
	if joined.started {
		joined.text = append(joined.text, c.separator...)
	}
	joined.text, joined.started = append(joined.text, text...), true
}

func (c *concatenation) result(group int) id {
	joined := c.of[group]
	c.of[group] = joinedText{}
	c.machine.memory.refund(cap(joined.text))
	if joined.failed {
		return 0
	}
	return c.machine.intern(value.String(string(joined.text)))
}
