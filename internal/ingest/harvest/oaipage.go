package harvest

// A page of OAI-PMH is only cut into its records here, byte for byte. Reading them is for the load,
// which forgives more than encoding/xml does.

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// element is one of the upper levels of a page.
type element struct {
	name       xml.Name
	attributes []xml.Attr
	// whole has the tags, and inner does not.
	whole, inner []byte
	parent       *element
	children     []*element
}

// keptDepth reaches OAI-PMH/ListRecords/record/header/identifier.
const keptDepth = 5

func (e *element) all(name string) (found []*element) {
	for _, child := range e.children {
		if child.name.Local == name {
			found = append(found, child)
		}
	}
	return found
}

// first returns an empty element if there is none.
func (e *element) first(name string) *element { return append(e.all(name), &element{})[0] }

func (e *element) text() string {
	text := strings.TrimSpace(string(e.inner))
	if raw, isRaw := strings.CutPrefix(text, "<![CDATA["); isRaw {
		return strings.TrimSuffix(raw, "]]>")
	}
	// HTML would also expand "&not" in a token that the site has failed to escape.
	parts := strings.Split(text, "&")
	for i, part := range parts[1:] {
		name, rest, closed := strings.Cut(part, ";")
		if parts[i+1] = "&" + part; closed && !strings.Contains(name, "=") {
			parts[i+1] = html.UnescapeString("&"+name+";") + rest
		}
	}
	return strings.Join(parts, "")
}

func (e *element) attribute(name string) string {
	for _, attribute := range e.attributes {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

func qualified(name xml.Name) string { return strings.TrimPrefix(name.Space+":"+name.Local, ":") }

// standalone returns the element with the namespaces that it inherits declared on it.
func (e *element) standalone() []byte {
	split := len("<" + qualified(e.name))
	content, declared := slices.Clone(e.whole[:split]), map[xml.Name]bool{}
	for holder := e; holder != nil; holder = holder.parent {
		for _, attribute := range holder.attributes {
			if name := attribute.Name; holder != e && !declared[name] && (name.Space == "xmlns" || qualified(name) == "xmlns") {
				content = fmt.Appendf(content, ` %s="%s"`, qualified(name), html.EscapeString(attribute.Value))
			}
			declared[attribute.Name] = true
		}
	}
	return append(content, e.whole[split:]...)
}

// outline reads only the markup of a text, with a stand-in for each byte that the decoder might refuse.
func outline(text []byte) *xml.Decoder {
	masked := slices.Clone(text)
	for i, c := range masked {
		if c == '&' || c >= utf8.RuneSelf || c < ' ' && c != '\n' && c != '\r' && c != '\t' {
			masked[i] = '_'
		}
	}
	decoder := xml.NewDecoder(bytes.NewReader(masked))
	decoder.Strict, decoder.CharsetReader = false, func(_ string, same io.Reader) (io.Reader, error) { return same, nil }
	return decoder
}

func rootName(head []byte) string {
	for decoder := outline(head); ; {
		token, err := decoder.RawToken()
		if start, isStart := token.(xml.StartElement); isStart || err != nil {
			return start.Name.Local
		}
	}
}

// parsePage returns the root of a page, or an error unless the page is whole.
func parsePage(body []byte) (*element, error) {
	body = asUTF8(body)
	type opened struct {
		name        xml.Name
		start, text int64
	}
	var open []opened
	current, decoder := &element{}, outline(body)
	for {
		before := decoder.InputOffset()
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil, errors.New("the XML is cut short")
		} else if err != nil {
			return nil, err
		}
		switch tag := token.(type) {
		case xml.StartElement:
			if open = append(open, opened{tag.Name, before, decoder.InputOffset()}); len(open) <= keptDepth {
				child := &element{name: tag.Name, attributes: tag.Attr, parent: current}
				current.children, current = append(current.children, child), child
			}
		case xml.EndElement:
			depth := len(open)
			if depth == 0 || open[depth-1].name != tag.Name {
				line, _ := decoder.InputPos()
				return nil, fmt.Errorf("the XML has </%s> out of place on line %d", qualified(tag.Name), line)
			}
			last := open[depth-1]
			if open = open[:depth-1]; depth > keptDepth {
				continue
			}
			if current.whole, current.inner = body[last.start:decoder.InputOffset()], body[last.text:before]; depth == 1 {
				return current, nil
			}
			current = current.parent
		}
	}
}

// asUTF8 follows a page's declaration, and takes stray bytes for Windows-1252. One bad page must not spoil the file that all go in.
func asUTF8(body []byte) []byte {
	if utf8.Valid(body) {
		return body
	}
	declaration, _, _ := bytes.Cut(body[:min(len(body), 200)], []byte("?>"))
	if _, value, found := strings.Cut(string(declaration), "encoding="); found && value != "" {
		label, _, _ := strings.Cut(value[1:], value[:1])
		if encoding, err := htmlindex.Get(label); err == nil && !strings.HasPrefix(strings.ToLower(label), "utf") {
			if decoded, err := encoding.NewDecoder().Bytes(body); err == nil {
				return decoded
			}
		}
	}
	mended := make([]byte, 0, len(body))
	for len(body) > 0 {
		c, size := utf8.DecodeRune(body)
		if c == utf8.RuneError && size == 1 {
			c = charmap.Windows1252.DecodeByte(body[0])
		}
		mended, body = utf8.AppendRune(mended, c), body[size:]
	}
	return mended
}
