package jsonstream

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/ricograph/ricograph/loader"
)

// scanner steps through JSON. Unlike json.Decoder it knows its line,
// bounds depth and size, and can pass over a value without holding it.
type scanner struct {
	input       *bufio.Reader
	file        string
	line, depth int
	previous    byte

	// captured gathers the bytes read while room, the number it may yet take, is above zero.
	captured []byte
	room     int
}

func newScanner(input io.Reader, file string) *scanner {
	return &scanner{input: bufio.NewReader(input), file: file, line: 1}
}

func (s *scanner) position() loader.Position {
	return loader.Position{File: s.file, Unit: loader.Line, Number: s.line}
}

// unexpected explains an error that came where more JSON was due.
func (s *scanner) unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return s.position().Errorf("the file ends in the middle of its JSON; it seems to be cut short")
	}
	return err
}

func (s *scanner) read() (byte, error) {
	current, err := s.input.ReadByte()
	if err != nil {
		return 0, s.unexpected(err)
	}
	if current == '\r' || current == '\n' && s.previous != '\r' {
		s.line++
	}
	s.previous = current
	if s.room > 0 {
		if s.room--; s.room == 0 {
			return 0, s.position().Errorf("a record or value over the limit of %d MB", MaxRecordSize>>20)
		}
		s.captured = append(s.captured, current)
	}
	return current, nil
}

// peek passes over white space and returns the next byte.
func (s *scanner) peek() (byte, error) {
	for {
		next, err := s.input.Peek(1)
		if err != nil {
			return 0, err
		}
		if !isSpace(next[0]) {
			return next[0], nil
		}
		if _, err := s.read(); err != nil {
			return 0, err
		}
	}
}

// isEmpty reports whether the next value is null, false, or an empty string, array or object.
func (s *scanner) isEmpty() bool {
	const lookAhead = 64
	if _, err := s.peek(); err != nil {
		return true
	}
	next, _ := s.input.Peek(lookAhead) // Near the end of the file, fewer bytes do.
	rest := bytes.TrimLeft(next[1:], " \t\r\n")
	return next[0] == 'n' || next[0] == 'f' || bytes.HasPrefix(next, []byte(`""`)) ||
		(next[0] == '[' || next[0] == '{') && len(rest) > 0 && (rest[0] == ']' || rest[0] == '}')
}

func isSpace(current byte) bool {
	return current == ' ' || current == '\n' || current == '\r' || current == '\t'
}

// expect reads one of the bytes in choices.
func (s *scanner) expect(choices, description string) (byte, error) {
	next, err := s.peek()
	if err != nil {
		return 0, s.unexpected(err)
	}
	if strings.IndexByte(choices, next) < 0 {
		return 0, s.misplaced(description)
	}
	return s.read()
}

func (s *scanner) misplaced(description string) error {
	found, _, _ := s.input.ReadRune() // It has been peeked at.
	hint := ""
	switch found {
	case '/':
		hint = "; JSON has no comments"
	case ']', '}':
		hint = "; JSON allows no comma after the last item"
	}
	return s.position().Errorf("invalid JSON: found %q in place of %s%s", found, description, hint)
}

// container reads the brackets and commas of an array or object, and leaves each item to item.
func (s *scanner) container(closing byte, item func() error) error {
	if s.depth++; s.depth > MaxDepth {
		return s.position().Errorf("JSON nested over the limit of %d levels", MaxDepth)
	}
	defer func() { s.depth-- }()
	if _, err := s.read(); err != nil {
		return err
	}
	if next, _ := s.peek(); next == closing { // An error will come again at the next read.
		_, err := s.read()
		return err
	}
	choices, description := ",]", "a comma or ]"
	if closing == '}' {
		choices, description = ",}", "a comma or }"
	}
	for {
		if err := item(); err != nil {
			return err
		}
		if after, err := s.expect(choices, description); err != nil || after == closing {
			return err
		}
	}
}

func (s *scanner) elements(element func() error) error { return s.container(']', element) }

// members calls value with each key of an object, to read the value that follows.
func (s *scanner) members(value func(key string) error) error {
	return s.container('}', func() error {
		quoted, err := s.capture(MaxRecordSize, s.skipString)
		if err != nil {
			return err
		}
		var key string
		if err := json.Unmarshal(quoted, &key); err != nil {
			return s.position().Errorf("invalid JSON: %w", err)
		}
		if _, err := s.expect(":", "a colon"); err != nil {
			return err
		}
		return value(key)
	})
}

func (s *scanner) rawValue(limit int) (json.RawMessage, error) { return s.capture(limit, s.skipValue) }

func (s *scanner) capture(limit int, skip func() error) ([]byte, error) {
	s.captured, s.room = nil, max(limit, 1)
	err := skip()
	s.room = 0
	return s.captured, err
}

func (s *scanner) skipValue() error {
	next, err := s.peek()
	switch {
	case err != nil:
		return s.unexpected(err)
	case next == '{':
		return s.container('}', s.skipMember)
	case next == '[':
		return s.elements(s.skipValue)
	case next == '"':
		return s.skipString()
	}
	return s.skipLiteral()
}

func (s *scanner) skipMember() error {
	if err := s.skipString(); err != nil {
		return err
	}
	if _, err := s.expect(":", "a colon"); err != nil {
		return err
	}
	return s.skipValue()
}

func (s *scanner) skipString() error {
	if _, err := s.expect(`"`, "a key in double quotes"); err != nil {
		return err
	}
	for escaped := false; ; {
		at := s.position()
		current, err := s.read()
		switch {
		case err != nil:
			return err
		case current < ' ':
			return at.Errorf("invalid JSON: a line break or control character inside a string; look for an unclosed quote")
		case current == '"' && !escaped:
			return nil
		}
		escaped = current == '\\' && !escaped
	}
}

// skipLiteral reads a number, true, false or null.
func (s *scanner) skipLiteral() error {
	const maxSize = 64
	ahead, err := s.input.Peek(maxSize)
	size := 0
	for size < len(ahead) && !isSpace(ahead[size]) && strings.IndexByte(`,:[]{}"`, ahead[size]) < 0 {
		size++
	}
	if size == len(ahead) && err != nil && (s.depth > 0 || !errors.Is(err, io.EOF)) {
		return s.unexpected(err)
	}
	if !json.Valid(ahead[:size]) {
		return s.misplaced("a value")
	}
	for range size {
		if _, err := s.read(); err != nil {
			return err
		}
	}
	return nil
}
