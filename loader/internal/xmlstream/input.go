package xmlstream

import (
	"bytes"
	"errors"
	"io"

	"github.com/ricograph/ricograph/loader"
)

// Small files and detection need only the first size; the buffer doubles up to the second.
const (
	firstBufferSize = 4 << 10
	fullBufferSize  = 64 << 10
)

// input is a window on UTF-8 text in which every line ends with "\n".
type input struct {
	file   string
	source io.Reader
	sink   loader.Sink
	warned map[string]bool
	err    error
	// sourceErr waits until the text before it has been used.
	sourceErr error

	buffer []byte
	offset int
	// lines is the line number at buffer[counted].
	lines, counted      int
	bytesRead           int64
	afterCarriageReturn bool
}

func (in *input) unread() []byte { return in.buffer[in.offset:] }

func (in *input) line() int {
	in.lines += bytes.Count(in.buffer[in.counted:in.offset], []byte("\n"))
	in.counted = in.offset
	return in.lines
}

func (in *input) at(line int) loader.Position {
	return loader.Position{File: in.file, Unit: loader.Line, Number: line}
}

func (in *input) failf(format string, args ...any) {
	if in.err == nil {
		in.err = in.at(in.line()).Errorf(format, args...)
	}
}

// maxWarnings bounds the different warnings that one file gets.
const maxWarnings = 100

// warnOnce says a thing at the first line where it holds.
func (in *input) warnOnce(line int, message string) {
	if in.sink == nil || in.warned[message] || len(in.warned) == maxWarnings {
		return
	}
	if in.warned == nil {
		in.warned = map[string]bool{}
	}
	in.warned[message] = true
	in.sink.Warn(in.at(line), message)
}

// fill adds to the unread text, and reports whether it could.
func (in *input) fill() bool {
	for in.err == nil && in.sourceErr == nil {
		in.line()
		kept := in.unread()
		if size := cap(in.buffer); size < fullBufferSize || len(kept) > size/2 {
			in.buffer = make([]byte, 0, max(firstBufferSize, 2*size))
		}
		in.buffer = append(in.buffer[:0], kept...)
		in.offset, in.counted = 0, 0

		free := in.buffer[len(kept):cap(in.buffer)]
		count := 0
		// Not io.ReadFull, which would hide a source's own io.ErrUnexpectedEOF.
		for count < len(free) && in.sourceErr == nil {
			var read int
			read, in.sourceErr = in.source.Read(free[count:])
			count += read
		}
		in.bytesRead += int64(count)
		if count = in.unifyLineEnds(free[:count]); count > 0 {
			in.buffer = in.buffer[:len(kept)+count]
			in.blankControls(len(kept))
			return true
		}
	}
	if in.err == nil && !errors.Is(in.sourceErr, io.EOF) {
		in.err = in.sourceErr
	}
	return false
}

// fillMarkup is fill for markup that has to be in the buffer whole.
func (in *input) fillMarkup(what string) bool {
	if len(in.unread()) > MaxFieldSize {
		in.failf("%s is longer than the limit of %d MiB", what, MaxFieldSize>>20)
	} else if !in.fill() {
		in.failf("the file ends inside %s; it seems to be cut short", what)
	}
	return in.err == nil
}

// unifyLineEnds turns CRLF and CR into LF in place, and returns the new length.
func (in *input) unifyLineEnds(text []byte) int {
	if !in.afterCarriageReturn && bytes.IndexByte(text, '\r') < 0 {
		return len(text)
	}
	length := 0
	for _, character := range text {
		secondHalf := character == '\n' && in.afterCarriageReturn
		if in.afterCarriageReturn = character == '\r'; in.afterCarriageReturn {
			character = '\n'
		}
		if !secondHalf {
			text[length] = character
			length++
		}
	}
	return length
}

// blankControls turns into spaces the control characters from start on, which XML forbids and pasted text brings.
func (in *input) blankControls(start int) {
	const endOfFileMark = 0x1A
	first := true
	for index, character := range in.buffer[start:] {
		if character >= ' ' || character == '\n' || character == '\t' {
			continue
		}
		in.buffer[start+index] = ' '
		if first && character != endOfFileMark {
			first = false
			in.warnOnce(in.lines+bytes.Count(in.buffer[:start+index], []byte("\n")), controlWarning)
		}
	}
}

const controlWarning = "XML does not allow control characters; this one and any others are read as spaces"

// peek returns the unread text, which is at least size bytes unless the file ends first.
func (in *input) peek(size int) []byte {
	for len(in.buffer)-in.offset < size {
		if !in.fill() {
			break
		}
	}
	return in.unread()
}

// accept passes over prefix if it comes next.
func (in *input) accept(prefix string) bool {
	found := bytes.HasPrefix(in.peek(len(prefix)), []byte(prefix))
	if found {
		in.offset += len(prefix)
	}
	return found
}

// skipPast discards text up to and including end.
func (in *input) skipPast(end, what string) {
	line := in.line()
	for {
		if index := bytes.Index(in.unread(), []byte(end)); index >= 0 {
			in.offset += index + len(end)
			return
		}
		in.offset = max(in.offset, len(in.buffer)-len(end))
		if !in.fill() {
			in.failf("the file ends inside %s that starts on line %d", what, line)
			return
		}
	}
}

// pushBack makes text, which has no line ends, the next to be read.
func (in *input) pushBack(text string) {
	in.line()
	if len(text) > in.offset {
		kept := in.unread()
		room := len(text) + len(kept)
		in.buffer = append(make([]byte, room, room+len(kept)), kept...)
		in.offset = room
	}
	in.offset -= len(text)
	in.counted = in.offset
	copy(in.unread(), text)
}
