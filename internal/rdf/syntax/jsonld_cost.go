package syntax

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/budget"
)

// json-gold cannot be interrupted or charged as it works. So what it will take
// to expand a value is worked out beforehand, from the value and the contexts seen.

const (
	// bytesPerJSONValue is what a value takes as a tree and then expanded, beside its text.
	bytesPerJSONValue = 600
	// bytesPerDefinition is for a term, each time that a context is copied.
	bytesPerDefinition = 64
)

// chargedReader charges for all that is read through it.
type chargedReader struct {
	io.Reader
	account *budget.Account
}

func (r chargedReader) Read(buffer []byte) (int, error) {
	count, err := r.Reader.Read(buffer)
	return count, cmp.Or(r.account.Use(count), err)
}

// contextSizes bounds what the contexts seen so far can do.
type contextSizes struct {
	// lengths has the longest that each term, @base and @vocab can expand to, and longest the greatest of them.
	lengths map[string]int
	longest int
	// scoped are the terms that bring a context of their own.
	scoped map[string]bool
	// copies counts how often the value in hand has the active context copied.
	copies int
}

func newContextSizes(base string) contextSizes {
	return contextSizes{lengths: map[string]int{"@base": len(base)}, longest: len(base), scoped: map[string]bool{}}
}

// decode returns the tree of a value that has this key, if there is room to expand it.
func (p *jsonldParser) decode(value span, key string) (tree any) {
	text, account := p.document.bytes(value), p.position.account
	values := countValues(text)
	if p.position.check(account.Fits(2*len(text) + values*bytesPerJSONValue)); p.position.err != nil {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&tree); err != nil {
		p.position.fail("not valid JSON: %v", err)
	}
	p.contexts.copies = 0
	p.prepare(key, tree, 0)
	if p.contexts.longest > maxNamespaceBytes {
		p.position.declare(p.contexts.longest)
	}
	names, copies := values*p.contexts.longest, p.contexts.copies*len(p.contexts.lengths)*bytesPerDefinition
	if names+copies > freeBytes+maxGrowth*len(text) {
		p.position.overLimit("this node grows past the limit of %d times its size when its contexts are applied", maxGrowth)
	}
	p.position.check(cmp.Or(account.Fits(values*bytesPerJSONValue+names+copies), account.Work(values*bytesPerJSONValue+copies)))
	return tree
}

// countValues counts, about, the values in valid JSON. An array or object counts once more.
func countValues(text []byte) int {
	values, inString := 1, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			inString = !inString
		case !inString && (c == ',' || c == '[' || c == '{'):
			values++
		}
	}
	return values
}

// prepare checks a tree's depth, measures its contexts, and gives @version the
// float that json-gold needs. Other numbers keep their digits.
func (p *jsonldParser) prepare(key string, tree any, depth int) {
	if depth > maxNesting {
		p.position.overLimit("JSON is nested deeper than the limit of %d", maxNesting)
		return
	}
	name, _ := tree.(string)
	if key == "@context" || p.contexts.scoped[key] || p.contexts.scoped[name] {
		p.contexts.copies++
	}
	switch tree := tree.(type) {
	case []any:
		for _, element := range tree {
			p.prepare(key, element, depth+1)
		}
	case jsonObject:
		if version, isNumber := tree["@version"].(json.Number); isNumber {
			tree["@version"], _ = version.Float64()
		}
		if key == "@context" {
			p.contexts.measure(tree)
		}
		if context, found := tree["@context"]; found {
			p.prepare("@context", context, depth+1)
		}
		for key, member := range tree {
			if key != "@context" {
				p.prepare(key, member, depth+1)
			}
		}
	}
}

func (c *contextSizes) measure(context jsonObject) {
	measured := map[string]bool{}
	var lengthOf func(term string, depth int) int
	lengthOf = func(term string, depth int) int {
		definition, defined := context[term]
		if !defined || measured[term] {
			return c.lengths[term]
		}
		if measured[term] = true; depth > maxNamespaceBytes {
			return depth
		}
		iri := c.expansion(term, definition)
		prefix, _, hasPrefix := strings.Cut(iri, ":")
		length := len(iri) + lengthOf(prefix, depth+1)
		if !hasPrefix {
			length += max(lengthOf("@base", depth+1), lengthOf("@vocab", depth+1))
		}
		c.lengths[term], c.longest = max(c.lengths[term], length), max(c.longest, length)
		return length
	}
	for _, term := range append([]string{"@base", "@vocab"}, slices.Sorted(maps.Keys(context))...) {
		lengthOf(term, 0)
	}
}

// expansion is what a definition gives for its term, as written.
func (c *contextSizes) expansion(term string, definition any) string {
	if object, ok := definition.(jsonObject); ok {
		if _, scoped := object["@context"]; scoped {
			c.scoped[term] = true
		}
		id, _ := object["@id"].(string)
		reverse, _ := object["@reverse"].(string)
		return cmp.Or(id, reverse, term)
	}
	iri, _ := definition.(string)
	return iri
}
