package syntax

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/piprate/json-gold/ld"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/spill"
)

// json-gold expands JSON-LD into trees of maps, many times the size of the
// text. So the text is kept, on disk if it is large, and its outermost nodes are expanded one at a time.

const (
	// maxJSONBytes bounds a JSON-LD document, which cannot be streamed because its context may come last.
	maxJSONBytes = 1 << 30
	// maxSplitDepth is how far arrays and graphs are taken apart. Each level scans the text again.
	maxSplitDepth = 2
)

type jsonldParser struct {
	document jsonOutline
	// position turns offsets into lines and errors, and keeps the first error.
	position scanner
	options  *ld.JsonLdOptions
	handle   Handler
	blanks   blankNodes
	contexts contextSizes
}

// remoteContextError is the answer to every request for a remote document.
type remoteContextError struct{ address string }

func (e *remoteContextError) Error() string {
	return fmt.Sprintf("the context %.200q is remote, and remote contexts are never fetched; put its content in the document's @context", e.address)
}

type offlineLoader struct{}

func (offlineLoader) LoadDocument(address string) (*ld.RemoteDocument, error) {
	return nil, &remoteContextError{address}
}

func parseJSONLD(input scanner, options Options, handle Handler) error {
	area := &spill.Area{}
	defer area.Close()
	document, err := spill.ReadAll(area, chargedReader{io.LimitReader(input.source, maxJSONBytes+1), input.account})
	if err != nil {
		return err
	}
	input.source, input.window, input.size = nil, document, int64(len(document))
	p := jsonldParser{
		document: document, position: input, options: ld.NewJsonLdOptions(options.Base),
		handle: handle, blanks: blankNodes{prefix: options.BlankPrefix}, contexts: newContextSizes(options.Base),
	}
	p.options.DocumentLoader = offlineLoader{}
	if p.checkJSON(); p.position.err == nil {
		p.part(p.document.valueAt(0), ld.NewContext(nil, p.options), rdf.Term{}, 0)
	}
	return p.position.err
}

func (p *jsonldParser) checkJSON() {
	switch {
	case len(p.document) > maxJSONBytes:
		p.position.overLimit("JSON-LD is read whole, up to a limit of %d MiB; use N-Quads or TriG for more", maxJSONBytes>>20)
	case !utf8.Valid(p.document):
		for p.position.drained = true; p.position.err == nil; {
			_, size := p.position.peekRune(0)
			p.position.skip(size)
		}
	case !json.Valid(p.document):
		if fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(p.document, new(struct{}))); ok {
			p.position.failAt(max(0, int(fault.Offset)-1), "not valid JSON: %v", fault)
		}
	}
}

// part reads a value that holds nodes, at a depth of arrays and graphs.
func (p *jsonldParser) part(value span, context *ld.Context, graph rdf.Term, depth int) {
	p.position.start = value.start
	switch first := p.document[value.start]; {
	case first == '[' && depth < maxSplitDepth:
		p.elements(value, context, graph, depth)
	case first != '{' && depth == 0:
		p.position.fail("expected a JSON object or array")
	case first == '{' && depth < maxSplitDepth && p.splitGraph(value, context, depth):
	default:
		for _, node := range p.expand(p.decode(value, ""), context, depth) {
			p.node(node, graph)
		}
	}
}

func (p *jsonldParser) elements(array span, context *ld.Context, graph rdf.Term, depth int) {
	for element := range p.document.items(array) {
		if p.position.err != nil {
			return
		}
		p.part(element, context, graph, depth+1)
	}
}

// splitGraph reads an object node by node, if it is only a wrapper around a @graph array.
func (p *jsonldParser) splitGraph(object span, context *ld.Context, depth int) bool {
	members := p.document.members(object, func(key string) bool { return key == "@context" || key == "@id" || key == "@graph" })
	nodes, found := members["@graph"]
	if !found || p.document[nodes.start] != '[' {
		return false
	}
	if local, found := members["@context"]; found {
		tree := p.decode(local, "@context")
		p.guard(func() (err error) {
			context, err = context.Parse(tree)
			return err
		})
	}
	var graph rdf.Term
	if id, found := members["@id"]; found && p.position.err == nil {
		name, isText := p.decode(id, "@id").(string)
		if !isText {
			return false
		}
		p.guard(func() (err error) {
			name, err = context.ExpandIri(name, true, false, nil, nil)
			return err
		})
		graph = p.identifier(name)
	} else if depth > 0 {
		graph = p.blanks.fresh()
	}
	p.elements(nodes, context, graph, depth)
	return true
}

func (p *jsonldParser) expand(tree any, context *ld.Context, depth int) []jsonObject {
	var expanded any
	p.guard(func() (err error) {
		expanded, err = ld.NewJsonLdApi().Expand(context, "", tree, p.options, false, nil)
		return err
	})
	if object, _ := expanded.(jsonObject); depth == 0 && len(object) == 1 && object["@graph"] != nil {
		expanded = object["@graph"]
	}
	return objectsOf(expanded)
}

// guard calls json-gold, which panics on some malformed documents.
func (p *jsonldParser) guard(call func() error) {
	if p.position.err != nil {
		return
	}
	defer func() {
		if cause := recover(); cause != nil {
			p.position.fail("not valid JSON-LD: a keyword has the wrong kind of value (%.200v)", cause)
		}
	}()
	err := call()
	if remote, ok := errors.AsType[*remoteContextError](err); ok {
		p.position.fail("%v", remote)
	} else if err != nil {
		p.position.fail("not valid JSON-LD: %.300v", err)
	}
}
