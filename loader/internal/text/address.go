package text

import (
	"slices"
	"strings"
	"unicode"
)

// IsAddress reports whether a value is one http or https address, and nothing else.
func IsAddress(value string) bool {
	return (strings.HasPrefix(value, "http://") || strings.HasPrefix(value, "https://")) && !strings.ContainsFunc(value, unicode.IsSpace)
}

// Addresses finds the http and https addresses in a value: bare, in a list, or in HTML, EAD or Markdown links.
func Addresses(value string) []string {
	if !strings.Contains(value, "://") {
		return nil
	}
	var found []string
	for rest := strings.ReplaceAll(WithoutInternal(value), "&amp;", "&"); ; {
		start := strings.Index(rest, "http")
		if start < 0 {
			return slices.Compact(found)
		}
		rest = rest[start:]
		end := addressEnd(rest)
		if address := strings.TrimRight(rest[:end], ".,;:!?'"); IsAddress(address) && !strings.HasSuffix(address, "//") {
			found = append(found, address)
		}
		rest = rest[end:]
	}
}

// addressEnd stops at a bracket that the address did not open, and at the next address of a list.
func addressEnd(text string) int {
	open := 0
	for index, character := range text {
		switch character {
		case '(', '[':
			open++
		case ')', ']':
			open--
		}
		if open < 0 || unicode.IsSpace(character) || strings.ContainsRune(`<>"|”`, character) ||
			(character == ';' || character == ',') && strings.HasPrefix(text[index+1:], "http") {
			return index
		}
	}
	return len(text)
}
