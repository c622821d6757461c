package rdf

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

// ErrNotXML is wrapped by the error for data that an XML format has no way to write.
var ErrNotXML = errors.New("XML cannot hold")

// AppendJSONString appends text as a JSON string. Bytes that are not UTF-8 become U+FFFD.
func AppendJSONString(out []byte, text string) []byte {
	if !utf8.ValidString(text) {
		text = string([]rune(text))
	}
	// The escapes of N-Triples that AppendQuoted uses are all JSON's too.
	return AppendQuoted(out, text)
}

// AppendXMLText appends text, escaped for an element or, if inAttribute, for
// double quotes. It fails on the characters that XML 1.0 has no way to write.
func AppendXMLText(out []byte, text string, inAttribute bool) ([]byte, error) {
	copied := 0
	for at, c := range text {
		var escape string
		switch {
		case c > '>' && c < utf8.RuneError:
			continue
		case c == '&':
			escape = "&amp;"
		case c == '<':
			escape = "&lt;"
		case c == '>':
			escape = "&gt;"
		case c == '"' && inAttribute:
			escape = "&quot;"
		case c == '\r' || (c == '\n' || c == '\t') && inAttribute:
			escape = "&#x" + hexDigits[c:c+1] + ";"
		case c < ' ' && c != '\n' && c != '\t' || c == 0xFFFE || c == 0xFFFF:
			return out, fmt.Errorf("%w the character %U, which is in %.60q", ErrNotXML, c, text)
		case c == utf8.RuneError && text[at:min(len(text), at+3)] != string(utf8.RuneError):
			return out, fmt.Errorf("%w %.60q, which is not UTF-8", ErrNotXML, text)
		default:
			continue
		}
		out, copied = append(append(out, text[copied:at]...), escape...), at+1
	}
	return append(out, text[copied:]...), nil
}
