// Package xmlstream reads XML an element at a time, in memory that does not grow
// with the file. It never opens a DTD or an external entity.
//
// It has its own scanner because catalogue files need what encoding/xml lacks:
// declared entities that hold markup, XML 1.1 declarations, and limits on size.
// It also reuses its buffers, so that passing over an element allocates nothing.
package xmlstream

import (
	"io"
	"iter"

	"github.com/ricograph/ricograph/loader"
)

// The limits sit far above real catalogues, and stop a damaged or hostile file early.
const (
	// MaxDepth is how deeply elements may nest. Finding aids reach about 25.
	MaxDepth = 256
	// MaxFieldSize bounds, in bytes, a tag, a declaration, or an element that is read whole.
	MaxFieldSize = 16 << 20
	// MaxFieldNodes bounds the elements and runs of text in an element that is read whole.
	MaxFieldNodes = 500_000
	// MaxAttributes bounds the attributes of one element.
	MaxAttributes = 256
	// Entities may expand to EntityAllowance bytes, plus EntityRatio times the bytes read so far.
	EntityAllowance = 4 << 20
	EntityRatio     = 10
)

// Reader walks one file. After an error it finds no more elements, and Err returns the error.
type Reader struct {
	input
	closer   io.Closer
	entities entities
	names    map[string]*name
	open     []openElement
	bindings []binding
	arena    arena
	// passed counts the runs of text, other than white space, that were passed over.
	passed int

	// These describe the latest token, and last until the next.
	element    Node
	characters []byte
	// selfClosed says that the latest start tag is also the next end tag.
	selfClosed bool
	inCDATA    bool
}

type openElement struct {
	name *name
	line int
	// bindings is how many namespace bindings were in force before this element.
	bindings int
}

// Open starts to read a file. Warnings go to sink.
func Open(file loader.File, options loader.Options, sink loader.Sink) (*Reader, error) {
	source, err := decode(file, options, sink)
	if err != nil {
		return nil, err
	}
	return newReader(file, source, sink), nil
}

// Skim is Open for looking at the elements of a file: it warns of nothing,
// and text beyond ASCII may come out wrong.
func Skim(file loader.File) (*Reader, error) {
	source, err := decodeRoughly(file)
	if err != nil {
		return nil, err
	}
	return newReader(file, source, nil), nil
}

func newReader(file loader.File, source io.ReadCloser, sink loader.Sink) *Reader {
	return &Reader{
		input:  input{file: file.Name, source: source, sink: sink, lines: 1},
		closer: source,
		names:  map[string]*name{},
	}
}

// Close closes the file.
func (r *Reader) Close() error { return r.closer.Close() }

// Err returns the first error. Check it before trusting what was read.
func (r *Reader) Err() error { return r.err }

// Fail stops the reader with an error of the caller's, unless err is nil.
func (r *Reader) Fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// Position returns the place of an element's start tag.
func (r *Reader) Position(element *Node) loader.Position { return r.at(element.Line) }

// Children yields the start tag of each element in the current one, or of each root
// at the top. A start tag lasts until the reader moves on. The loop's body may call
// Children or Tree to read the child; what it leaves unread is passed over.
func (r *Reader) Children() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for depth := len(r.open); r.nextChild(depth); {
			if !yield(&r.element) {
				return
			}
		}
	}
}

func (r *Reader) nextChild(depth int) bool {
	for len(r.open) >= depth {
		switch r.next() {
		case startTag:
			if len(r.open) == depth+1 {
				return true
			}
		case characters:
			if len(skipSpace(r.characters)) > 0 {
				r.passed++
			}
		case endOfInput:
			return false
		}
	}
	return false
}

// TextPassed grows whenever Children passes over text.
func (r *Reader) TextPassed() int { return r.passed }

// Tree reads the whole of the element whose start tag was just yielded.
// A tree lasts until the next is read.
func (r *Reader) Tree() *Node {
	r.arena.reset()
	root := r.arena.element(&r.element)
	r.readInto(root, root)
	return root
}

// ParentTree is Tree for the parent of the element just yielded, which must not be a root.
// The tree lacks the parent's attributes, and the children before this one.
func (r *Reader) ParentTree() *Node {
	parent := r.open[len(r.open)-2]
	first := r.Tree()
	root := r.arena.node()
	*root = Node{Name: parent.name.local, Line: parent.line, firstChild: first}
	r.readInto(root, root)
	return root
}

func (r *Reader) readInto(parent, root *Node) {
	last := parent.firstChild
	add := func(child *Node) {
		if last == nil {
			parent.firstChild = child
		} else {
			last.nextSibling = child
		}
		last = child
	}
	for {
		switch r.next() {
		case startTag:
			add(r.arena.element(&r.element))
			r.readInto(last, root)
		case characters:
			if last == nil || !last.IsText() {
				add(r.arena.node())
			}
			r.arena.extend(last, r.characters)
		default:
			return
		}
		if len(r.arena.bytes) > MaxFieldSize {
			r.Fail(r.Position(root).Errorf("<%s> holds more than the limit of %d MiB for one field", root.Name, MaxFieldSize>>20))
		} else if r.arena.count > MaxFieldNodes {
			r.Fail(r.Position(root).Errorf("<%s> holds more than the limit of %d parts for one field", root.Name, MaxFieldNodes))
		}
	}
}
