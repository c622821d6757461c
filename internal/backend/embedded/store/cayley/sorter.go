package cayley

import (
	"bufio"
	"bytes"
	"cmp"
	"io"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
)

// spillSize is how many bytes of changes are sorted in memory. A larger write spills sorted runs of this size to a file.
var spillSize = 16 << 20

// spillBuffer is the size of each write to that file.
const spillBuffer = 1 << 20

// sorter sorts any number of changes in bounded memory: while one batch fills,
// another goroutine spills the last. Keys descend, because LevelDB's skip list
// takes a new least key in a third of the comparisons of a new greatest one.
type sorter struct {
	path           string
	filling, spare batch
	file           *disk.File
	// runs are the spilled batches, oldest first, and size is their total.
	runs []io.Reader
	size int64
	// spilled gives the outcome of the spill in progress, if there is one.
	spilled chan error
}

func (s *sorter) add(action action, key, value []byte) error {
	s.filling.add(action, key, value)
	if len(s.filling.data) < spillSize {
		return nil
	}
	err := s.awaitSpill()
	if err == nil && s.file == nil {
		s.file, err = disk.Create(s.path, "spill")
	}
	if err != nil {
		return err
	}
	s.filling, s.spare = s.spare, s.filling
	s.runs = append(s.runs, io.NewSectionReader(s.file, s.size, int64(len(s.spare.data))))
	s.size += int64(len(s.spare.data))
	s.spilled = make(chan error, 1)
	go func() {
		out := bufio.NewWriterSize(s.file, spillBuffer)
		s.spilled <- cmp.Or(s.spare.moveTo(out), out.Flush())
	}()
	return nil
}

func (s *sorter) awaitSpill() error {
	if s.spilled == nil {
		return nil
	}
	err := <-s.spilled
	s.spilled = nil
	return err
}

// sortedRuns returns all changes as sorted runs, oldest first.
func (s *sorter) sortedRuns() ([]io.Reader, error) {
	last := bytes.NewBuffer(make([]byte, 0, len(s.filling.data)))
	err := cmp.Or(s.filling.moveTo(last), s.awaitSpill())
	s.filling, s.spare = batch{}, batch{}
	return append(s.runs, last), err
}

func (s *sorter) close() {
	_ = s.awaitSpill() // The file is about to go.
	if s.file != nil {
		s.file.Discard()
		s.file = nil
	}
}
