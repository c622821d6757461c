package xmlstream

import (
	"bytes"
	"strings"
)

type token uint8

const (
	// nothing stands for a comment or a declaration.
	nothing token = iota
	startTag
	endTag
	characters
	endOfInput
)

const (
	whiteSpace = " \t\n"
	// padding may surround a root: joined files leave byte-order marks.
	padding = whiteSpace + "\ufeff"
)

// next reads a token. Long text comes as several tokens.
func (r *Reader) next() token {
	for r.err == nil {
		if found := r.scan(); found != nothing && r.err == nil {
			return found
		}
	}
	return endOfInput
}

func (r *Reader) scan() token {
	if r.selfClosed {
		r.selfClosed = false
		return r.closeElement()
	}
	rest := r.peek(len("\ufeff"))
	switch {
	case len(rest) == 0:
		if len(r.open) > 0 {
			innermost := r.open[len(r.open)-1]
			r.failf("the file ends inside <%s>, which starts on line %d; it seems to be cut short", innermost.name.written, innermost.line)
		}
		return endOfInput
	case r.inCDATA:
		return r.scanCDATA()
	case rest[0] == '<':
		return r.scanMarkup(rest)
	case len(r.open) == 0:
		trimmed := bytes.TrimLeft(rest, padding)
		if len(trimmed) == len(rest) {
			r.failf("ill-formed XML: text outside the root element: %q", excerpt(rest))
		}
		r.offset += len(rest) - len(trimmed)
		return nothing
	case rest[0] == '&':
		return r.scanReference()
	}
	// Looking only so far ahead keeps text with many references from being searched many times.
	const lookAhead = 512
	rest = rest[:min(len(rest), lookAhead)]
	if end := bytes.IndexByte(rest, '<'); end >= 0 {
		rest = rest[:end]
	}
	if end := bytes.IndexByte(rest, '&'); end >= 0 {
		rest = rest[:end]
	}
	r.characters = rest
	r.offset += len(rest)
	return characters
}

func (r *Reader) scanMarkup(rest []byte) token {
	switch {
	case len(rest) > 1 && rest[1] == '/':
		return r.scanEndTag()
	case len(rest) > 1 && len(r.open) > 0 && !startsName(rest[1]) && rest[1] != '!' && rest[1] != '?':
		r.warnOnce(r.line(), "a < that starts no tag is read as text, here and elsewhere; XML writes it &lt;")
		r.characters = rest[:1]
		r.offset++
		return characters
	case len(rest) == 1 || rest[1] != '!' && rest[1] != '?':
		return r.scanStartTag()
	case r.accept("<?"):
		r.skipPast("?>", "a processing instruction")
	case r.accept("<!--"):
		r.skipPast("-->", "a comment")
	case len(r.open) > 0 && r.accept("<![CDATA["):
		r.inCDATA = true
	case len(r.open) == 0 && (r.accept("<!DOCTYPE") || r.accept("<!doctype")):
		r.scanDoctype()
	default:
		r.failf("ill-formed XML: unexpected %q", excerpt(r.unread()))
	}
	return nothing
}

func (r *Reader) scanCDATA() token {
	const end = "]]>"
	if r.accept(end) {
		r.inCDATA = false
		return nothing
	}
	rest := r.unread()
	length := bytes.Index(rest, []byte(end))
	if length < 0 {
		length = max(1, len(rest)-len(end))
	}
	r.characters = rest[:length]
	r.offset += length
	return characters
}

func (r *Reader) scanEndTag() token {
	end := bytes.IndexByte(r.unread(), '>')
	for ; end < 0; end = bytes.IndexByte(r.unread(), '>') {
		if !r.fillMarkup("a tag") {
			return nothing
		}
	}
	written := r.unread()[len("</"):end]
	if len(r.open) == 0 {
		r.failf("ill-formed XML: </%s> closes nothing", excerpt(written))
		return nothing
	}
	innermost := r.open[len(r.open)-1]
	if string(written) != innermost.name.written && string(bytes.TrimRight(written, whiteSpace)) != innermost.name.written {
		r.failf("ill-formed XML: <%s> on line %d is closed by </%s>", innermost.name.written, innermost.line, excerpt(written))
		return nothing
	}
	r.offset += end + 1
	return r.closeElement()
}

func (r *Reader) closeElement() token {
	last := len(r.open) - 1
	r.bindings = r.bindings[:r.open[last].bindings]
	r.open = r.open[:last]
	return endTag
}

// excerpt shortens text for a message of one line.
func excerpt(text []byte) string {
	const length = 30
	line, _, _ := strings.Cut(string(text[:min(len(text), length)]), "\n")
	return strings.ToValidUTF8(line, "")
}
