// Package jsonstream finds the records in a JSON file, however they were saved: one
// object, an array, JSON Lines, or any of those inside wrappers and pages of results.
// It holds one record at a time.
package jsonstream

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
)

const (
	// MaxDepth is several times that of an ArchivesSpace record with its links resolved.
	MaxDepth = 200
	// MaxRecordSize bounds one record, and so any value in it. Real ones stay under a megabyte or two.
	MaxRecordSize = 64 << 20

	headSize = 1 << 20
	// maxUnread keeps an object with a key for each record from being held.
	maxUnread = 200
)

// Shape tells a format's records from whatever wraps them.
type Shape struct {
	// IsRecord is given those of an object's keys that are Members. It is false for none.
	IsRecord func(keys []string) bool
	// Members are the keys that the format reads. Other values are passed over without being held.
	Members []string
	// Routine are the other keys that say nothing of the records, such as a time of change.
	Routine []string
}

// Object is a record.
type Object struct {
	Position loader.Position
	// Key is the name under which the object stood in another, if any.
	Key string
	// Contains is the number of records inside this one. They come just before it.
	Contains int
	// JSON is the object with only the members that the Shape lists.
	JSON []byte
	// Unread are the keys that hold something, and are neither Members nor Routine.
	Unread []string
}

// Decode fills a struct from the object.
func (o Object) Decode(target any) error {
	err := json.Unmarshal(o.JSON, target)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return o.Position.Errorf("in the record that starts here, %q cannot be a JSON %s", mismatch.Field, mismatch.Value)
	}
	if err != nil {
		return o.Position.Errorf("invalid JSON in the record that starts here: %w", err)
	}
	return nil
}

// Head returns the start of a file if it is JSON, for detection.
func Head(file loader.File, options loader.Options) ([]byte, error) {
	const opening = 512
	head, err := text.Head(file, options, opening)
	if start := bytes.TrimSpace(head); err != nil || len(start) == 0 || !opensJSON(start) {
		return nil, err
	}
	return text.Head(file, options, headSize)
}

// opensJSON lets a comment pass, so that reading can say that it is the fault.
func opensJSON(start []byte) bool {
	if bytes.HasPrefix(start, []byte("//")) {
		_, rest, _ := bytes.Cut(start, []byte("\n"))
		start = bytes.TrimSpace(rest)
	}
	return bytes.HasPrefix(start, []byte("{")) || bytes.HasPrefix(start, []byte("["))
}

// Each calls visit with each record of a file. Warnings go to sink, unless it is nil.
func Each(file loader.File, options loader.Options, sink loader.Sink, shape Shape, visit func(Object) error) error {
	content, err := text.Open(file, options, sink)
	if err != nil {
		return err
	}
	defer content.Close()
	w := walker{scanner: newScanner(content, file.Name), shape: shape, visit: visit, found: new(int)}
	for {
		if _, err := w.peek(); errors.Is(err, io.EOF) {
			return nil
		}
		if err := w.value(""); err != nil {
			return err
		}
	}
}

type walker struct {
	*scanner
	shape Shape
	visit func(Object) error
	// found counts the records so far.
	found *int
}

// value searches the next value for records.
func (w walker) value(key string) error {
	next, err := w.peek()
	switch {
	case err != nil:
		return w.unexpected(err)
	case next == '{':
		return w.object(key)
	case next == '[':
		return w.elements(func() error { return w.value("") })
	}
	return w.skipValue()
}

// object cannot know whether it is a record until it ends, for keys come in any order. So it
// holds the members that a record has, and searches the rest, but for ArchivesSpace's copies of linked records.
func (w walker) object(key string) error {
	found := Object{Position: w.position(), Key: key}
	foundBefore := *w.found
	var held []member
	var keys []string
	size := 0
	err := w.members(func(name string) error {
		switch {
		case strings.HasPrefix(name, "_resolved"):
			return w.skipValue()
		case !slices.Contains(w.shape.Members, name):
			if len(found.Unread) < maxUnread && !slices.Contains(w.shape.Routine, name) && !w.isEmpty() {
				found.Unread = append(found.Unread, name)
			}
			return w.value(name)
		case slices.Contains(keys, name):
			return w.position().Errorf("the key %q is repeated in one object", name)
		}
		line := w.line
		value, err := w.rawValue(MaxRecordSize - size)
		keys, held, size = append(keys, name), append(held, member{name, line, value}), size+len(value)
		return err
	})
	if err != nil {
		return err
	}
	if !w.shape.IsRecord(keys) {
		return w.searchHeld(held)
	}
	found.JSON = append(make([]byte, 0, size), '{')
	for _, one := range held {
		found.JSON = fmt.Appendf(found.JSON, "%q:%s,", one.key, one.value)
	}
	found.JSON[len(found.JSON)-1] = '}'
	found.Contains = *w.found - foundBefore
	*w.found++
	return w.visit(found)
}

type member struct {
	key   string
	line  int
	value []byte
}

// searchHeld is for a wrapper that uses one of a record's keys, such as {"resource": {...}}.
func (w walker) searchHeld(held []member) error {
	for _, one := range held {
		if !bytes.Contains(one.value, []byte("{")) {
			continue
		}
		inner := w
		inner.scanner = newScanner(bytes.NewReader(one.value), w.file)
		inner.line, inner.depth = one.line, w.depth+1
		if err := inner.value(one.key); err != nil {
			return err
		}
	}
	return nil
}
