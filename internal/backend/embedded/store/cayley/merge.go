package cayley

import (
	"bufio"
	"bytes"
	"cmp"
	"container/heap"
	"context"
	"errors"
	"io"
	"slices"
)

// runBuffer is the size of each read from a sorted run.
const runBuffer = 64 << 10

// runReader reads one sorted run of changes.
type runReader struct {
	input *bufio.Reader
	age   int
	head  change
}

// next reads the next change into head, and reports false at the end of the run.
func (r *runReader) next() (bool, error) {
	header, err := r.input.Peek(changeHeader)
	if len(header) == 0 && errors.Is(err, io.EOF) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	size := change(header).size()
	r.head = slices.Grow(r.head[:0], size)[:size]
	_, err = io.ReadFull(r.input, r.head)
	return err == nil, err
}

// runHeap has the run with the greatest key on top, and the oldest among equals.
type runHeap []*runReader

func (h runHeap) Len() int      { return len(h) }
func (h runHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h runHeap) Less(i, j int) bool {
	return cmp.Or(bytes.Compare(h[j].head.key(), h[i].head.key()), h[i].age-h[j].age) < 0
}
func (h *runHeap) Push(run any) { *h = append(*h, run.(*runReader)) }
func (h *runHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

func newRunHeap(runs []io.Reader) (*runHeap, error) {
	h := &runHeap{}
	for age, input := range runs {
		run := &runReader{input: bufio.NewReaderSize(input, runBuffer), age: age}
		if more, err := run.next(); err != nil {
			return nil, err
		} else if more {
			heap.Push(h, run)
		}
	}
	return h, nil
}

func (h *runHeap) advance() error {
	more, err := (*h)[0].next()
	if more {
		heap.Fix(h, 0)
	} else {
		heap.Pop(h)
	}
	return err
}

// outcome is what the changes to one key come to.
type outcome struct {
	key, value []byte
	present    bool
}

// take folds all the changes to the greatest key into o.
func (h *runHeap) take(o *outcome, committed func(key []byte) ([]byte, error)) error {
	first := (*h)[0].head
	o.key, o.value = append(o.key[:0], first.key()...), o.value[:0]
	if first.action() == extendCommitted {
		value, err := committed(o.key)
		if err != nil {
			return err
		}
		o.value = append(o.value, value...)
	}
	for len(*h) > 0 && bytes.Equal((*h)[0].head.key(), o.key) {
		c := (*h)[0].head
		if c.action() == put {
			o.value = o.value[:0]
		}
		o.value, o.present = append(o.value, c.value()...), c.action() != remove
		if err := h.advance(); err != nil {
			return err
		}
	}
	return nil
}

// merge calls emit for each changed key in descending order, with its final value.
func (s *sorter) merge(ctx context.Context, committed func(key []byte) ([]byte, error), emit func(key, value []byte, present bool) error) error {
	runs, err := s.sortedRuns()
	if err != nil {
		return err
	}
	h, err := newRunHeap(runs)
	if err != nil {
		return err
	}
	var o outcome
	for len(*h) > 0 {
		if err := cmp.Or(ctx.Err(), h.take(&o, committed)); err != nil {
			return err
		}
		if err := emit(o.key, o.value, o.present); err != nil {
			return err
		}
	}
	return nil
}
