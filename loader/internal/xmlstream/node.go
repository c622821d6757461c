package xmlstream

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader/internal/text"
)

// Node is an element or, in a tree, a run of text. A nil *Node acts as an empty
// element, so that paths can be chained.
type Node struct {
	// Name has no prefix, and is empty for text.
	Name, Prefix, Namespace string
	Line                    int
	// Characters is the content of a run of text.
	Characters []byte

	attributes              []attribute
	firstChild, nextSibling *Node
}

// IsText tells a run of text from an element.
func (n *Node) IsText() bool { return n.Name == "" }

func (n *Node) attribute(name string) []byte {
	if n == nil {
		return nil
	}
	var prefixed []byte
	for _, attribute := range n.attributes {
		if attribute.name.written == name {
			return bytes.TrimSpace(attribute.value)
		}
		if attribute.name.local == name && attribute.name.prefix != "xmlns" && attribute.name.prefix != "xlink" {
			prefixed = attribute.value
		}
	}
	return bytes.TrimSpace(prefixed)
}

// Attribute returns the tidied value of an attribute, or "". A name without
// a prefix also finds one with any prefix but xlink, whose type is not the element's.
func (n *Node) Attribute(name string) string { return text.Tidy(string(n.attribute(name))) }

// Attributes yields the values of the attributes that have a name, in any case and with any prefix.
func (n *Node) Attributes(name string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if n == nil {
			return
		}
		for _, found := range n.attributes {
			if len(found.name.local) == len(name) && strings.EqualFold(found.name.local, name) && found.name.prefix != "xmlns" &&
				!yield(text.Tidy(string(found.value))) {
				return
			}
		}
	}
}

// Address returns where an element links to, by XLink or otherwise.
func (n *Node) Address() string {
	for address := range n.Attributes("href") {
		if address != "" {
			return address
		}
	}
	return ""
}

// With returns a copy of an element that has one more attribute.
func (n *Node) With(attributeName, value string) *Node {
	changed := *n
	changed.attributes = append(slices.Clip(n.attributes), attribute{&name{written: attributeName, local: attributeName}, []byte(value)})
	return &changed
}

// Alone returns an element whose only child is a copy of this one.
func (n *Node) Alone() *Node {
	only := *n
	only.nextSibling = nil
	return &Node{Name: n.Name, Line: n.Line, firstChild: &only}
}

// HasText reports whether there is anything but white space in an element.
func (n *Node) HasText() bool {
	for child := range n.Content() {
		if len(skipSpace(child.Characters)) > 0 || child.HasText() {
			return true
		}
	}
	return false
}

// Has reports whether an attribute has a value, in any case.
func (n *Node) Has(name, value string) bool {
	found := n.attribute(name)
	return len(found) == len(value) && strings.EqualFold(string(found), value)
}

// HasAttributesBesides looks for any attribute but those named and namespace declarations.
func (n *Node) HasAttributesBesides(names ...string) bool {
	return slices.ContainsFunc(n.attributes, func(found attribute) bool {
		return found.name.prefix != "xmlns" && found.name.written != "xmlns" && !slices.Contains(names, found.name.local)
	})
}

// Content yields the elements and text directly inside an element.
func (n *Node) Content() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		if n == nil {
			return
		}
		for child := n.firstChild; child != nil; child = child.nextSibling {
			if !yield(child) {
				return
			}
		}
	}
}

// Elements yields the child elements that have one of the names, or all if none is given.
func (n *Node) Elements(names ...string) iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for child := range n.Content() {
			if !child.IsText() && (len(names) == 0 || slices.Contains(names, child.Name)) && !yield(child) {
				return
			}
		}
	}
}

// First returns the first of Elements, or nil.
func (n *Node) First(names ...string) *Node {
	for child := range n.Elements(names...) {
		return child
	}
	return nil
}

// Prune removes the descendant elements for which unwanted is true.
func (n *Node) Prune(unwanted func(*Node) bool) {
	for link := &n.firstChild; *link != nil; {
		if child := *link; !child.IsText() && unwanted(child) {
			*link = child.nextSibling
		} else {
			child.Prune(unwanted)
			link = &child.nextSibling
		}
	}
}

// arena holds one tree, and reuses its memory for the next.
type arena struct {
	nodes      []Node
	attributes []attribute
	bytes      []byte
	count      int
}

func (a *arena) reset() {
	a.nodes, a.attributes, a.bytes, a.count = a.nodes[:0], a.attributes[:0], a.bytes[:0], 0
}

func (a *arena) node() *Node {
	if len(a.nodes) == cap(a.nodes) {
		// Nodes point at each other, so they stay where they are.
		a.nodes = make([]Node, 0, 2*cap(a.nodes)+16)
	}
	a.count++
	a.nodes = append(a.nodes, Node{})
	return &a.nodes[len(a.nodes)-1]
}

func (a *arena) element(tag *Node) *Node {
	first := len(a.attributes)
	for _, original := range tag.attributes {
		a.bytes = append(a.bytes, original.value...)
		a.attributes = append(a.attributes, attribute{original.name, a.bytes[len(a.bytes)-len(original.value):]})
	}
	a.count += len(tag.attributes)
	element := a.node()
	*element = *tag
	element.attributes = a.attributes[first:]
	return element
}

// extend adds to a run of text, which must be the latest node.
func (a *arena) extend(run *Node, characters []byte) {
	a.bytes = append(a.bytes, characters...)
	run.Characters = a.bytes[len(a.bytes)-len(characters)-len(run.Characters):]
}
