package syntax

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// What every parser checks as it goes. Each check stops the scanner.

// bytesPerName is about what an entry in a table of prefixes, attributes or ids takes beside its text.
const bytesPerName = 128

// overLimit stops with an error at the current token, which matches budget.ErrOverLimit.
func (s *scanner) overLimit(format string, arguments ...any) {
	if s.err != nil {
		return
	}
	s.fail(format, arguments...)
	if fault, ok := errors.AsType[*Error](s.err); ok {
		fault.overLimit = true
	}
}

// check stops with an error of the budget's or the handler's.
func (s *scanner) check(err error) {
	if err != nil {
		s.stop(err)
	}
}

// grow counts text that the document has turned into.
func (s *scanner) grow(bytes int) {
	if s.grown += int64(bytes); s.grown > freeBytes+maxGrowth*s.size {
		s.overLimit("the document grows past the limit of %d times its size when its names are written out", maxGrowth)
	}
	s.check(s.account.Work(1 + bytes/16))
}

// declare counts a namespace or a base.
func (s *scanner) declare(length int) {
	if s.grow(length); length > maxNamespaceBytes {
		s.overLimit("a namespace or base is longer than the limit of %d KiB", maxNamespaceBytes>>10)
	}
}

// state hands over a statement, unless something has failed.
func (s *scanner) state(handle Handler, quad rdf.Quad, line int) {
	if s.grow(quad.Size()); s.err == nil {
		s.check(handle(quad, line))
	}
}

// mended percent-encodes what an IRI cannot hold, if that is allowed. Space around it is dropped.
func (s *scanner) mended(written string) string {
	if s.mend == nil || !strings.ContainsFunc(written, func(c rune) bool { return !rdf.IsIRICharacter(c) }) {
		return written
	}
	var mended []byte
	for _, c := range []byte(strings.Trim(written, xmlSpace)) {
		if rdf.IsIRICharacter(rune(c)) {
			mended = append(mended, c)
		} else {
			mended = fmt.Appendf(mended, "%%%02X", c)
		}
	}
	s.mend(written, string(mended), s.tokenLine())
	return string(mended)
}
