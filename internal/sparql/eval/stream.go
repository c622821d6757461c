package eval

// Operators push rows and a Result's reader pulls them, so the query runs as a
// coroutine that pauses after each batch. It does no work while nobody reads.

import (
	"errors"
	"io"
	"iter"
	"runtime"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

const (
	// batchRows spreads the cost of a switch between the query and its reader.
	batchRows = 256
	// batchBytes ends a batch of wide or long rows sooner, and termBytes is what a term takes beside its text.
	batchBytes, termBytes = 256 << 10, 64
	// writtenSize is how many times its own size a row may take as it is escaped and buffered.
	writtenSize = 4
	// cachedTerms is how many decoded terms an output keeps, since answers repeat a few often.
	cachedTerms = 64
)

var errClosed = errors.New("the result is closed")

// batch is some rows, end to end, or else an error.
type batch struct {
	terms []rdf.Term
	rows  int
	err   error
}

// output is the query's end of the stream.
type output struct {
	machine *machine
	batch
	yield   func(batch) bool
	stopped bool
	bytes   int
	arena   textArena
	recent  [cachedTerms]struct {
		id   id
		term rdf.Term
	}
}

func (o *output) decode(term id) *rdf.Term {
	entry := &o.recent[term%cachedTerms]
	if entry.id != term || isScratch(term) {
		entry.id, entry.term = term, o.machine.terms.Term(term)
		if term <= o.machine.terms.lastStored || isScratch(term) {
			o.own(&entry.term)
		}
	}
	return &entry.term
}

// own copies borrowed text, since the reader may keep a term after the dataset is closed.
func (o *output) own(term *rdf.Term) {
	term.Value = o.arena.copy(term.Value)
	if term.Datatype != "" {
		term.Datatype = o.arena.copy(term.Datatype)
	}
	if term.Language != "" {
		term.Language = o.arena.copy(term.Language)
	}
}

// add sends a row, and reports whether the reader wants more.
func (o *output) add(row []id) bool {
	for _, term := range row {
		decoded := o.decode(term)
		if o.bytes += termBytes + len(decoded.Value) + len(decoded.Datatype); o.bytes > 2*batchBytes {
			o.machine.memory.require(writtenSize * o.bytes)
		}
		o.terms = append(o.terms, *decoded)
	}
	if o.rows++; o.rows == batchRows || o.bytes > batchBytes {
		abortIf(o.machine.data.Err())
		o.stopped = !o.yield(o.batch)
		o.terms, o.rows, o.bytes = o.terms[:0], 0, 0
		o.machine.checkContext()
	}
	return !o.stopped
}

// stream is the reader's end.
type stream struct {
	batch
	pull    func() (batch, bool)
	stop    func()
	cleanup runtime.Cleanup
}

// stream starts produce and waits for the first batch, so that an early failure is returned at once.
func (m *machine) stream(produce func(*output)) (results.Rows, error) {
	s := &stream{}
	s.pull, s.stop = iter.Pull(func(yield func(batch) bool) {
		out := &output{machine: m, yield: yield}
		if err := m.guard(func() { produce(out) }); err != nil {
			out.batch = batch{err: err}
		}
		if !out.stopped {
			yield(out.batch)
		}
	})
	// A Result that is dropped without Close would otherwise keep the coroutine for ever.
	s.cleanup = runtime.AddCleanup(s, func(stop func()) { stop() }, s.stop)
	s.batch, _ = s.pull()
	if err := s.err; err != nil {
		s.release()
		return nil, err
	}
	return s, nil
}

// Next implements results.Rows.
func (s *stream) Next() ([]rdf.Term, error) {
	for s.rows == 0 {
		if s.err != nil {
			return nil, s.err
		}
		var more bool
		if s.batch, more = s.pull(); !more {
			s.err = io.EOF
		}
	}
	width := len(s.terms) / s.rows
	row := s.terms[:width:width]
	s.terms, s.rows = s.terms[width:], s.rows-1
	return row, nil
}

// Close implements results.Rows.
func (s *stream) Close() error {
	s.release()
	return nil
}

func (s *stream) release() {
	s.cleanup.Stop()
	s.stop()
	s.batch = batch{err: errClosed}
}
