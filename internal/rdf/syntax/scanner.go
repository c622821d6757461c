package syntax

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/budget"
)

const (
	// The window starts small, for short documents, and doubles until it has room for a full read.
	firstRead, fullRead = 1 << 10, 32 << 10
	// keptForExcerpt is how many bytes stay in the window before the current token.
	keptForExcerpt = 4 * excerptReach
	// tokenCopies is how many times a token is held while it is read.
	tokenCopies = 2
	// endOfInput is what peek returns past the end, and after any failure.
	endOfInput = -1
)

// scanner is a window on a stream that always holds the whole current token.
// It keeps the first error and then reports the end of input, so that a parser
// unwinds without checking each step.
type scanner struct {
	source io.Reader
	window []byte
	// start and next index the window: the current token's first byte, and the next byte to read.
	start, next int
	drained     bool
	err         error

	// line and column are the position of window[counted], from 0.
	counted, line, column int

	account *budget.Account
	// size is how much has been read, and grown what that has turned into.
	size, grown   int64
	mend          func(written, mended string, line int)
	mendAmpersand func(line int)
}

// peek returns the byte that is ahead bytes after the next.
func (s *scanner) peek(ahead int) int {
	if s.next+ahead < len(s.window) {
		return int(s.window[s.next+ahead])
	}
	return s.fillAndPeek(ahead)
}

func (s *scanner) fillAndPeek(ahead int) int {
	for s.next+ahead >= len(s.window) {
		if s.drained {
			return endOfInput
		}
		s.fill()
	}
	return int(s.window[s.next+ahead])
}

func (s *scanner) fill() {
	if len(s.window)-s.start > maxTokenBytes {
		s.overLimit("what starts here is longer than the limit of %d MiB", maxTokenBytes>>20)
		return
	}
	wasFull := len(s.window) == cap(s.window)
	if dropped := s.start - keptForExcerpt; dropped > 0 {
		s.countTo(s.start)
		s.window = s.window[:copy(s.window, s.window[dropped:])]
		s.start, s.next, s.counted = s.start-dropped, s.next-dropped, s.counted-dropped
	}
	if wasFull && cap(s.window)-len(s.window) < fullRead {
		if s.check(s.account.Charge(tokenCopies * cap(s.window))); s.err != nil {
			return
		}
		s.window = slices.Grow(s.window, max(firstRead, 2*cap(s.window)-len(s.window)))
	}
	count, err := s.source.Read(s.window[len(s.window):cap(s.window)])
	s.window = s.window[:len(s.window)+count]
	if s.drained = err != nil; s.drained && !errors.Is(err, io.EOF) {
		s.stop(err)
	}
	s.size += int64(count)
	s.check(s.account.Work(count))
}

// peekRune returns the character that starts ahead bytes after the next, or endOfInput.
func (s *scanner) peekRune(ahead int) (character rune, size int) {
	if first := s.peek(ahead); first < utf8.RuneSelf {
		return rune(first), 1
	}
	s.peek(ahead + utf8.UTFMax - 1)
	if s.err != nil {
		return endOfInput, 1
	}
	character, size = utf8.DecodeRune(s.window[s.next+ahead:])
	if size == 1 {
		s.failAt(s.next+ahead, "byte 0x%02X is not UTF-8; save the file as UTF-8", s.window[s.next+ahead])
		return endOfInput, 1
	}
	return character, size
}

// skip moves past count bytes that peek has seen.
func (s *scanner) skip(count int) { s.next = min(s.next+count, len(s.window)) }

// skipWhile moves past the bytes that a table allows.
func (s *scanner) skipWhile(allowed *[256]bool) {
	for {
		window, next := s.window, s.next
		for next < len(window) && allowed[window[next]] {
			next++
		}
		if s.next = next; next < len(window) || s.peek(0) == endOfInput {
			return
		}
	}
}

// token returns the bytes of the current token so far, valid until the next peek.
func (s *scanner) token() []byte { return s.window[s.start:s.next] }

func (s *scanner) countTo(offset int) {
	if offset <= s.counted {
		return
	}
	passed := s.window[s.counted:offset]
	if breaks := bytes.Count(passed, []byte{'\n'}); breaks > 0 {
		s.line, s.column = s.line+breaks, 0
		passed = passed[bytes.LastIndexByte(passed, '\n')+1:]
	}
	s.column += utf8.RuneCount(passed)
	s.counted = offset
}

// tokenLine returns the line on which the current token starts.
func (s *scanner) tokenLine() int {
	s.countTo(s.start)
	return s.line + 1
}

// failAt stops with an error at an offset in the window, which must not be before the current token.
func (s *scanner) failAt(offset int, format string, arguments ...any) {
	if s.err != nil {
		return
	}
	s.countTo(offset)
	s.stop(&Error{
		Line: s.line + 1, Column: s.column + 1, Message: fmt.Sprintf(format, arguments...),
		Excerpt: excerpt(s.window, offset), atEnd: s.drained && s.next == len(s.window),
	})
}

// fail stops with an error at the current token.
func (s *scanner) fail(format string, arguments ...any) { s.failAt(s.start, format, arguments...) }

func (s *scanner) stop(err error) {
	if s.err == nil {
		s.err, s.drained, s.window = err, true, s.window[:s.next]
	}
}

func byteTable(allows func(c rune) bool) *[256]bool {
	var table [256]bool
	for c := range rune(utf8.RuneSelf) {
		table[c] = allows(c)
	}
	return &table
}
