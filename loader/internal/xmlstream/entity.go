package xmlstream

import (
	"bytes"
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

const (
	// maxReferenceLength is how far from its "&" a reference's ";" may be.
	maxReferenceLength = 256
	// maxEntityNesting bounds the entities within entities in an attribute.
	maxEntityNesting = 32
)

var predefined = map[string][]byte{"amp": {'&'}, "lt": {'<'}, "gt": {'>'}, "quot": {'"'}, "apos": {'\''}}

type entities struct {
	declared map[string]entity
	expanded int64
}

type entity struct {
	// text is what the entity stands for or, if it is external, the name of its file.
	text     string
	external bool
}

func (r *Reader) scanReference() token {
	literal, markup, length := r.resolve(r.peek(maxReferenceLength))
	r.offset += length
	if markup != "" {
		r.pushBack(markup)
		return nothing
	}
	r.characters = literal
	return characters
}

func (r *Reader) expandAttribute(expanded, value []byte, nesting int) []byte {
	if nesting > maxEntityNesting {
		r.failf("entities are nested deeper than the limit of %d", maxEntityNesting)
	}
	for r.err == nil {
		start := bytes.IndexByte(value, '&')
		if start < 0 {
			return append(expanded, value...)
		}
		literal, markup, length := r.resolve(value[start:])
		expanded = append(append(expanded, value[:start]...), literal...)
		if markup != "" {
			expanded = r.expandAttribute(expanded, []byte(markup), nesting+1)
		}
		value = value[start+length:]
	}
	return nil
}

// resolve reads the reference that starts text. It stands either for literal
// characters, or for markup that has to be read in its turn.
func (r *Reader) resolve(text []byte) (literal []byte, markup string, length int) {
	written, _, closed := bytes.Cut(text[1:min(len(text), maxReferenceLength)], []byte(";"))
	digits, numeric := bytes.CutPrefix(written, []byte("#"))
	if !closed || len(digits) == 0 || nameLength(digits) < len(digits) {
		r.warnOnce(r.line(), "an & that starts no reference is read as text, here and elsewhere; XML writes it &amp;")
		return predefined["amp"], "", len("&")
	}
	length = len("&;") + len(written)
	if literal = predefined[string(written)]; literal != nil {
		return literal, "", length
	}
	if numeric {
		if literal = character(string(digits)); literal == nil {
			r.warnOnce(r.line(), fmt.Sprintf("&%s; is not a character, and is shown as \ufffd", written))
			literal = []byte("\ufffd")
		}
		return literal, "", length
	}
	literal, markup = r.resolveName(string(written))
	return literal, markup, length
}

func (r *Reader) resolveName(name string) (literal []byte, markup string) {
	reference := "&" + name + ";"
	declared, isDeclared := r.entities.declared[name]
	if isDeclared && !declared.external {
		r.entities.expanded += int64(len(declared.text))
		if r.entities.expanded > EntityAllowance+EntityRatio*r.bytesRead {
			r.failf("entities expand beyond the limit of %d MiB plus %d times the file's size, at %s", EntityAllowance>>20, EntityRatio, reference)
		}
		return nil, declared.text
	}
	if isDeclared {
		r.warnOnce(r.line(), fmt.Sprintf("%s stands for the file %q, which is never opened, so its content is missing", reference, declared.text))
		return nil, ""
	}
	// UnescapeString also resolves the start of a name, and then leaves the ";".
	if known := html.UnescapeString(reference); known == ";" || !strings.HasSuffix(known, ";") {
		return []byte(known), ""
	}
	r.warnOnce(r.line(), reference+" is not declared in this file, and a DTD is never opened, so it is kept as written")
	return []byte(reference), ""
}

// EntityAddress returns the file that the DOCTYPE gives for an entity, or "".
func (r *Reader) EntityAddress(name string) string {
	if declared := r.entities.declared[name]; declared.external {
		return declared.text
	}
	return ""
}

// character returns the UTF-8 for the digits of a character reference, or nil.
func character(digits string) []byte {
	base := 10
	if strings.HasPrefix(digits, "x") || strings.HasPrefix(digits, "X") {
		base, digits = 16, digits[1:]
	}
	code, err := strconv.ParseUint(digits, base, 31)
	if err != nil || code == 0 || !utf8.ValidRune(rune(code)) {
		return nil
	}
	if 0x80 <= code && code <= 0x9F {
		// As in HTML, these mean the punctuation of Windows-1252 and not control codes.
		return []byte(html.UnescapeString(fmt.Sprintf("&#%d;", code)))
	}
	return utf8.AppendRune(nil, rune(code))
}

// scanDoctype reads what follows "<!DOCTYPE", and keeps the general entities that it declares.
func (r *Reader) scanDoctype() {
	head := r.scanDeclaration("[>")
	r.entities.declared = map[string]entity{}
	if !strings.HasSuffix(head, "[") {
		return
	}
	for start := r.bytesRead; r.err == nil; {
		switch rest := r.peek(1); {
		case len(rest) == 0:
			r.failf("the file ends inside the DOCTYPE; it seems to be cut short")
		case r.bytesRead-start > MaxFieldSize:
			r.failf("the DOCTYPE is longer than the limit of %d MiB", MaxFieldSize>>20)
		case isSpace(rest[0]):
			r.offset++
		case r.accept("]"):
			r.skipPast(">", "the end of the DOCTYPE")
			return
		case r.accept("<!--"):
			r.skipPast("-->", "a comment")
		case r.accept("<?"):
			r.skipPast("?>", "a processing instruction")
		case r.accept("%"):
			r.skipPast(";", "a reference")
		case r.accept("<!"):
			r.entities.declare(r.scanDeclaration(">"))
		default:
			r.failf("ill-formed XML: unexpected %q in the DOCTYPE", excerpt(r.unread()))
		}
	}
}

// scanDeclaration reads up to and including the first of ends that is not in quotes.
func (r *Reader) scanDeclaration(ends string) string {
	var quote byte
	for length := 0; length < len(r.unread()) || r.fillMarkup("the DOCTYPE"); length++ {
		switch value := r.unread()[length]; {
		case quote != 0:
			if value == quote {
				quote = 0
			}
		case value == '"' || value == '\'':
			quote = value
		case strings.IndexByte(ends, value) >= 0:
			declaration := string(r.unread()[:length+1])
			r.offset += len(declaration)
			return declaration
		}
	}
	return ""
}

var (
	entityDeclaration = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^ENTITY\s+([^\s%"']+)\s+(SYSTEM\s+|PUBLIC\s+(?:"[^"]*"|'[^']*')\s+)?(?:"([^"]*)"|'([^']*)')`)
	})
	characterReference = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`&#\w+;`) })
)

func (e *entities) declare(declaration string) {
	match := entityDeclaration().FindStringSubmatch(declaration)
	if match == nil {
		return
	}
	if _, repeated := e.declared[match[1]]; repeated {
		return
	}
	// Character references are resolved when an entity is declared, and the others when it is used.
	text := characterReference().ReplaceAllStringFunc(match[3]+match[4], func(reference string) string {
		if literal := character(reference[len("&#") : len(reference)-1]); literal != nil {
			return string(literal)
		}
		return reference
	})
	e.declared[match[1]] = entity{text: strings.ReplaceAll(text, "\n", " "), external: match[2] != ""}
}
