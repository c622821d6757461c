package syntax

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// declarationBytes is enough for any XML declaration.
const declarationBytes = 256

var (
	utf8Mark         = []byte("\xef\xbb\xbf")
	declaredEncoding = regexp.MustCompile(`^<\?xml\s[^>]*encoding\s*=\s*["']([^"']*)["']`)
)

// decode returns a document as UTF-8, without its byte-order mark.
func decode(source io.Reader, format Format) (io.Reader, error) {
	buffered := bufio.NewReaderSize(source, declarationBytes)
	start, err := buffered.Peek(declarationBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if bytes.HasPrefix(start, utf8Mark) {
		_, err := buffered.Discard(len(utf8Mark))
		return buffered, err
	}
	if wide := utf16Encoding(start); wide != nil {
		return wide.NewDecoder().Reader(buffered), nil
	}
	match := declaredEncoding.FindSubmatch(start)
	if format != RDFXML || match == nil {
		return buffered, nil
	}
	declared, err := htmlindex.Get(string(match[1]))
	if err != nil || declared == encoding.Replacement {
		return nil, &Error{Line: 1, Column: 1, Message: fmt.Sprintf("unknown encoding %q", match[1])}
	}
	// A declaration that could be read byte by byte is not in UTF-16, whatever it says.
	if name, _ := htmlindex.Name(declared); name == "utf-8" || name == "utf-16le" || name == "utf-16be" {
		return buffered, nil
	}
	return declared.NewDecoder().Reader(buffered), nil
}

// utf16Encoding knows UTF-16 by its mark, or by the zero byte in the ASCII character that starts a document.
func utf16Encoding(start []byte) encoding.Encoding {
	switch {
	case len(start) < 2:
		return nil
	case start[0] == 0xff && start[1] == 0xfe || start[0] != 0 && start[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case start[0] == 0xfe && start[1] == 0xff || start[0] == 0 && start[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
