package syntax

import (
	"io"
	"regexp"
	"strconv"
	"strings"
)

const (
	// maxEntityBytes bounds all of a document's entities together, once expanded. They mostly name namespaces.
	maxEntityBytes = 1 << 20
	// maxEntityDepth bounds entities within entities, and so ends a cycle.
	maxEntityDepth = 16
	// References may add maxEntityBytes to a document, and maxAmplification times its own size.
	maxAmplification = 20
)

var (
	entityDeclaration = regexp.MustCompile(`<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|(SYSTEM|PUBLIC))`)
	entityReference   = regexp.MustCompile(`&[^&;\s]+;`)
	predefined        = map[string]string{"lt": "<", "gt": ">", "amp": "&", "quot": `"`, "apos": "'"}
)

// xmlInput feeds encoding/xml byte by byte, and does what that package does
// not: it limits tokens and entities, and turns white space in attributes into spaces.
type xmlInput struct {
	scanner
	// entities are the usable ones, expanded. refused says why each other one is not.
	entities, refused map[string]string
	bytesRead, added  int
	addedToToken      int
	// reference is where in the token the name after the last "&" starts, or 0.
	reference int
	inTag     bool
	// quote is the one that the tag is within, or 0.
	quote, attributes int
	// inserted is what the decoder is given before the next byte of input.
	inserted string
}

// startToken is called before each token, of which the decoder may have read the "<" already.
func (x *xmlInput) startToken() {
	x.start, x.reference, x.addedToToken, x.inTag = x.next, 0, 0, false
	x.quote, x.attributes = 0, 0
	if x.next > 0 && x.window[x.next-1] == '<' {
		x.start--
	}
}

// Read only satisfies io.Reader: the decoder prefers ReadByte.
func (x *xmlInput) Read(buffer []byte) (int, error) {
	for i := range buffer {
		var err error
		if buffer[i], err = x.ReadByte(); err != nil {
			return i, err
		}
	}
	return len(buffer), nil
}

func (x *xmlInput) ReadByte() (byte, error) {
	if x.inserted != "" {
		first := x.inserted[0]
		x.inserted = x.inserted[1:]
		return first, nil
	}
	c := x.peek(0)
	if c == endOfInput {
		return 0, io.EOF
	}
	if x.next == x.start+1 {
		x.inTag = x.window[x.start] == '<' && c != '!' && c != '?'
	}
	x.next++
	x.bytesRead++
	switch c {
	case '\t', '\n', '\r':
		if x.inTag {
			if c == '\r' && x.peek(0) == '\n' {
				x.skip(1)
			}
			return ' ', nil
		}
	case '"', '\'':
		x.countAttribute(c)
	case '&':
		if x.inTag || x.window[x.start] != '<' {
			x.startReference()
		}
	case ';':
		if x.reference > 0 {
			x.checkReference()
		}
	}
	return byte(c), x.err
}

// startReference follows an "&", and escapes it if it starts none and that is allowed.
func (x *xmlInput) startReference() {
	length := 0
	for x.mendAmpersand != nil && x.peek(length) != endOfInput && strings.IndexByte(";&<>=\"' \t\r\n", byte(x.peek(length))) < 0 {
		length++
	}
	if x.mendAmpersand == nil || length > 0 && x.peek(length) == ';' {
		x.reference = x.next - x.start
		return
	}
	x.inserted = "amp;"
	x.mendAmpersand(x.tokenLine())
}

// countAttribute is given each quote, since encoding/xml holds all of a tag's attributes before any can be counted.
func (x *xmlInput) countAttribute(quote int) {
	switch {
	case x.quote == quote:
		x.quote = 0
	case x.inTag && x.quote == 0:
		if x.quote, x.attributes = quote, x.attributes+1; x.attributes > maxAttributes {
			x.overLimit("this element has more than the limit of %d attributes", maxAttributes)
		}
	}
}

func (x *xmlInput) checkReference() {
	at, name := x.start+x.reference-1, x.window[x.start+x.reference:x.next-1]
	x.reference = 0
	if reason, found := x.refused[string(name)]; found {
		x.failAt(at, "the entity &%s; %s", name, reason)
	}
	size := len(x.entities[string(name)])
	x.added, x.addedToToken = x.added+size, x.addedToToken+size
	if x.added > maxEntityBytes+maxAmplification*x.bytesRead || x.addedToToken > maxTokenBytes {
		x.overLimit("entities expand to more than the limit of %d times the document's size", maxAmplification)
	}
	x.check(x.account.Fits(tokenCopies * x.addedToToken))
}

// declareEntities reads the entities of a DOCTYPE. One that cannot be used is an error only where it is used.
func (x *xmlInput) declareEntities(doctype string) {
	if len(doctype) > maxEntityBytes {
		x.overLimit("the DOCTYPE is longer than the limit of %d MiB", maxEntityBytes>>20)
		return
	}
	expander := entityExpander{declared: map[string]string{}, expanded: x.entities, refused: x.refused}
	var names []string
	for _, match := range entityDeclaration.FindAllStringSubmatch(doctype, -1) {
		name := match[1]
		if _, repeated := expander.declared[name]; repeated {
			continue
		}
		expander.declared[name], names = match[2]+match[3], append(names, name)
		if match[4] != "" {
			x.refused[name] = "is external, and external entities are never read"
		}
	}
	for _, name := range names {
		expander.expand(name, 0)
	}
}

type entityExpander struct {
	declared, expanded, refused map[string]string
	size                        int
}

// expand returns an entity's text, or why it has none.
func (e *entityExpander) expand(name string, depth int) (text, refusal string) {
	source, declared := e.declared[name]
	if text, done := e.expanded[name]; done || e.refused[name] != "" {
		return text, e.refused[name]
	}
	switch {
	case !declared:
		return "", "refers to an entity that is not declared"
	case depth > maxEntityDepth:
		refusal = "refers to itself, or is nested deeper than the limit of " + strconv.Itoa(maxEntityDepth)
	case strings.Contains(source, "<"):
		refusal = "holds markup, which is not supported"
	}
	text = entityReference.ReplaceAllStringFunc(source, func(reference string) (part string) {
		if refusal == "" {
			part, refusal = e.referent(reference[1:len(reference)-1], depth)
		}
		if e.size += len(part); e.size > maxEntityBytes {
			refusal = "expands past the limit of " + strconv.Itoa(maxEntityBytes>>20) + " MiB"
		}
		return part
	})
	if refusal != "" {
		e.refused[name] = refusal
		return "", refusal
	}
	e.expanded[name] = text
	return text, ""
}

func (e *entityExpander) referent(name string, depth int) (text, refusal string) {
	if text, found := predefined[name]; found {
		return text, ""
	}
	digits, isCharacter := strings.CutPrefix(name, "#")
	if !isCharacter {
		return e.expand(name, depth+1)
	}
	radix := 10
	if hexadecimal, found := strings.CutPrefix(digits, "x"); found {
		digits, radix = hexadecimal, 16
	}
	code, err := strconv.ParseInt(digits, radix, 32)
	if err != nil {
		return "", "holds a bad character reference"
	}
	return string(rune(code)), ""
}
