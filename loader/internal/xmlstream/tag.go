package xmlstream

import (
	"bytes"
	"strings"
)

// maxKeptNames bounds the table that saves allocating a name each time it is used.
const maxKeptNames = 4096

type name struct {
	written, prefix, local string
}

type attribute struct {
	name  *name
	value []byte
}

type binding struct {
	prefix, namespace string
}

// inName marks the bytes of names. It takes every letter beyond ASCII on trust.
var inName = func() (table [256]bool) {
	for value := range table {
		table[value] = value >= 0x80 || 'a' <= value|0x20 && value|0x20 <= 'z' ||
			'0' <= value && value <= '9' || strings.ContainsRune("_:.-", rune(value))
	}
	return table
}()

func startsName(value byte) bool { return inName[value] && value > '9' }

func nameLength(text []byte) int {
	for index, value := range text {
		if !inName[value] {
			return index
		}
	}
	return len(text)
}

func isSpace(value byte) bool { return value == ' ' || value == '\n' || value == '\t' }

func skipSpace(text []byte) []byte {
	for len(text) > 0 && isSpace(text[0]) {
		text = text[1:]
	}
	return text
}

func (r *Reader) intern(written []byte) *name {
	if known, ok := r.names[string(written)]; ok {
		return known
	}
	fresh := &name{written: string(written)}
	fresh.local = fresh.written
	if prefix, local, ok := strings.Cut(fresh.written, ":"); ok && local != "" {
		fresh.prefix, fresh.local = prefix, local
	}
	const longestKept = 128
	if len(r.names) < maxKeptNames && len(written) <= longestKept {
		r.names[fresh.written] = fresh
	}
	return fresh
}

func (r *Reader) scanStartTag() token {
	line := r.line()
	tagName, length := r.parseStartTag(r.unread())
	for ; length == 0; tagName, length = r.parseStartTag(r.unread()) {
		if r.err != nil || !r.fillMarkup("a tag") {
			return nothing
		}
	}
	if len(r.open) == MaxDepth {
		r.failf("elements are nested deeper than the limit of %d", MaxDepth)
		return nothing
	}
	r.open = append(r.open, openElement{name: tagName, line: line, bindings: len(r.bindings)})
	for index := range r.element.attributes {
		attribute := &r.element.attributes[index]
		if bytes.IndexByte(attribute.value, '&') >= 0 {
			attribute.value = r.expandAttribute(nil, attribute.value, 0)
		}
		if attribute.name.prefix == "xmlns" {
			r.bindings = append(r.bindings, binding{attribute.name.local, string(attribute.value)})
		} else if attribute.name.written == "xmlns" {
			r.bindings = append(r.bindings, binding{"", string(attribute.value)})
		}
	}
	r.offset += length
	r.element.Name, r.element.Prefix, r.element.Line = tagName.local, tagName.prefix, line
	r.element.Namespace = r.namespace(tagName.prefix)
	return startTag
}

// namespace returns "" for an undeclared prefix, as in a record cut out of a larger file.
func (r *Reader) namespace(prefix string) string {
	for index := len(r.bindings) - 1; index >= 0; index-- {
		if r.bindings[index].prefix == prefix {
			return r.bindings[index].namespace
		}
	}
	return ""
}

// parseStartTag returns a length of zero if the tag is bad or goes on past the end of text.
func (r *Reader) parseStartTag(text []byte) (tagName *name, length int) {
	rest := text[len("<"):]
	end := nameLength(rest)
	if end == len(rest) {
		return nil, 0
	}
	if !startsName(rest[0]) {
		r.failf("ill-formed XML: %q does not start a tag", excerpt(text))
		return nil, 0
	}
	tagName, rest = r.intern(rest[:end]), rest[end:]
	r.element.attributes = r.element.attributes[:0]
	for {
		switch rest = skipSpace(rest); {
		case len(rest) == 0 || string(rest) == "/":
			return nil, 0
		case rest[0] == '>':
			return tagName, len(text) - len(rest) + len(">")
		case rest[0] == '/' && rest[1] == '>':
			r.selfClosed = true
			return tagName, len(text) - len(rest) + len("/>")
		}
		rest = r.parseAttribute(tagName, rest)
	}
}

// parseAttribute returns the text after the attribute, or none if that is bad or incomplete.
func (r *Reader) parseAttribute(tagName *name, text []byte) []byte {
	end := nameLength(text)
	rest, hasEquals := bytes.CutPrefix(skipSpace(text[end:]), []byte("="))
	if rest = skipSpace(rest); len(rest) == 0 {
		return nil
	}
	if end == 0 || !hasEquals || rest[0] != '"' && rest[0] != '\'' {
		r.failf("ill-formed XML: expected name=\"value\" or > in <%s>, found %q", tagName.written, excerpt(text))
		return nil
	}
	value, rest, closed := bytes.Cut(rest[1:], rest[:1])
	if bytes.IndexByte(value, '<') >= 0 {
		r.failf("ill-formed XML: the attribute %s of <%s> holds a < or lacks its closing quote", excerpt(text[:end]), tagName.written)
		return nil
	}
	if !closed {
		return nil
	}
	attributeName := r.intern(text[:end])
	for _, earlier := range r.element.attributes {
		if earlier.name.written == attributeName.written {
			r.failf("ill-formed XML: <%s> has the attribute %s twice", tagName.written, excerpt(text[:end]))
			return nil
		}
	}
	if len(r.element.attributes) == MaxAttributes {
		r.failf("<%s> has more than the limit of %d attributes", tagName.written, MaxAttributes)
		return nil
	}
	r.element.attributes = append(r.element.attributes, attribute{attributeName, value})
	return rest
}
