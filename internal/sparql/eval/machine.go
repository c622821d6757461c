package eval

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"runtime/debug"
	"time"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

type id = dataset.ID

// A step is a compiled operator. For each of its solutions that agrees with
// the machine's row, it extends the row and calls the step after it. It leaves
// the row as it found it, and returns false if a later step asked to stop.
//
// A step is never entered again while it runs, so it can keep its own buffers.
type step func() bool

func stop() bool { return false }

// ticksPerCheck is how many small pieces of work pass between looks at the context.
const ticksPerCheck = 4096

// About what the closures of an operator, and of a part of an expression, take.
const bytesPerStep, bytesPerOperand = 512, 160

// machine is the state of one query. It is for one goroutine at a time.
type machine struct {
	ctx     context.Context
	data    dataset.Dataset
	options Options
	// row has each variable's value, by slot, or zero.
	row []id
	// base has the part of row that an enclosing EXISTS has made constant.
	base []id

	// The work done so far is ticksGiven less ticksLeft.
	ticksLeft   int
	ticksGiven  int64
	memory      allowance
	terms       dictionary
	environment *value.Environment
	adjacencies map[keyRange]*adjacency
	graphNames  []id
	// text is room for a term that is being searched.
	text []byte
	// namesBlanks is whether an expression compiled so far calls BNODE.
	namesBlanks bool
	// counts has each operator's rows, and is nil except under Explain.
	counts map[plan.Node]*int64
}

func newMachine(ctx context.Context, data dataset.Dataset, base string, options Options) *machine {
	account := budget.Open(ctx, cmp.Or(options.MemoryLimit, DefaultMemoryLimit))
	m := &machine{
		ctx: ctx, data: data, options: options,
		memory:      allowance{account},
		environment: value.NewEnvironment(base, time.Now(), account),
		adjacencies: map[keyRange]*adjacency{},
	}
	m.terms = newDictionary(data, &m.memory)
	return m
}

// aborted carries an error from deep within the operators up to guard.
type aborted struct{ err error }

func abort(err error) { panic(aborted{err}) }

func abortIf(err error) {
	if err != nil {
		abort(err)
	}
}

// guard runs a query, and turns whatever goes wrong into an error.
func (m *machine) guard(run func()) (err error) {
	// A mapped file that shrinks would otherwise end the process.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer m.memory.account.Close()
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case aborted:
			err = failure.err
		default:
			err = fmt.Errorf("internal error in the query engine: %v", failure)
		}
		// Damage explains any other failure, and spoils any success.
		if damage := m.data.Err(); damage != nil {
			err = damage
		}
	}()
	run()
	return nil
}

// tick is called for each small piece of work, so that every loop can be cancelled.
func (m *machine) tick() { m.spend(1) }

func (m *machine) spend(ticks int) {
	if m.ticksLeft -= ticks; m.ticksLeft < 0 {
		m.checkContext()
	}
}

func (m *machine) work() int64 { return m.ticksGiven - int64(m.ticksLeft) }

func (m *machine) checkContext() {
	m.ticksGiven += int64(ticksPerCheck - m.ticksLeft)
	m.ticksLeft = ticksPerCheck
	abortIf(m.ctx.Err())
}

// runs gives the keys under a prefix, in pieces short enough to cancel between.
func (m *machine) runs(cursor dataset.Cursor, prefix dataset.Key, length int) iter.Seq[[]dataset.Key] {
	return func(yield func([]dataset.Key) bool) {
		cursor.Seek(prefix, length)
		for run := cursor.Next(); len(run) > 0; run = cursor.Next() {
			for len(run) > 0 {
				size := min(len(run), ticksPerCheck)
				if m.spend(size); !yield(run[:size]) {
					return
				}
				run = run[size:]
			}
		}
	}
}

// read returns an operand's id, or zero for an unbound variable.
func (m *machine) read(operand plan.Operand) id { return operand.ID | m.row[operand.Slot] }

// gather fills values from some slots of the row, with ids that last.
func (m *machine) gather(values []id, slots []plan.Slot) []id {
	for i, slot := range slots {
		values[i] = m.settled(m.row[slot])
	}
	return values
}

func (m *machine) counter(node plan.Node) *int64 {
	if m.counts[node] == nil {
		m.counts[node] = new(int64)
	}
	return m.counts[node]
}

func (m *machine) compile(node plan.Node, next step) step {
	m.memory.use(bytesPerStep)
	if m.counts != nil {
		count, uncounted := m.counter(node), next
		next = func() bool { *count++; return uncounted() }
	}
	switch n := node.(type) {
	case *plan.Sequence:
		return m.compileSequence(n, next)
	case *plan.Scan:
		return m.compileScan(n, next)
	case *plan.GraphNames:
		return m.compileGraphNames(n, next)
	case *plan.Closure:
		return m.compileClosure(n, next)
	case *plan.Reach:
		return m.compileReach(n, next)
	case *plan.Values:
		return m.compileValues(n, next)
	case *plan.Union:
		return m.compileUnion(n, next)
	case *plan.Optional:
		return m.compileOptional(n, next)
	case *plan.Minus:
		return m.compileMinus(n, next)
	case *plan.Filter:
		return m.compileFilter(n, next)
	case *plan.Bind:
		return m.compileBind(n, next)
	case *plan.Isolate:
		return m.compileIsolate(n, next)
	case *plan.HashJoin:
		return m.compileHashJoin(n, next)
	case *plan.Lookup:
		return m.compileLookup(n, next)
	case *plan.Switch:
		return m.compileSwitch(n, next)
	case *plan.Cache:
		return m.compileCache(n, next)
	case *plan.Group:
		return m.compileGroup(n, next)
	case *plan.Order:
		return m.compileOrder(n, next)
	case *plan.Distinct:
		return m.compileDistinct(n, next)
	case *plan.Slice:
		return m.compileSlice(n, next)
	case *plan.Service:
		return m.compileService(n, next)
	}
	panic(fmt.Sprintf("unknown operator %T", node))
}
