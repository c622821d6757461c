package text

import (
	"html"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Tidy trims a value, makes each run of white space or control characters in it one space, and composes its accents.
func Tidy(value string) string {
	if isTidy(value) {
		return value
	}
	return strings.Join(strings.FieldsFunc(Compose(value), func(character rune) bool {
		return unicode.IsSpace(character) || unicode.IsControl(character)
	}), " ")
}

// Compose joins each accent to its letter, so that a name typed on a Mac is the same name.
func Compose(value string) string { return norm.NFC.String(value) }

// isTidy vouches only for Latin letters, among which is no space or loose accent.
func isTidy(value string) bool {
	const firstLetter, firstAccent = '¡', '\u0300'
	previous := ' '
	for _, current := range value {
		if current < ' ' || current > '~' && (current < firstLetter || current >= firstAccent) || current == ' ' && previous == ' ' {
			return false
		}
		previous = current
	}
	return previous != ' ' || value == ""
}

// TidyLines tidies each line of a value, drops empty lines and joins the rest with "\n".
func TidyLines(value string) string {
	if isTidy(value) {
		return value
	}
	var lines []string
	for line := range strings.FieldsFuncSeq(value, func(character rune) bool { return character == '\n' || character == '\r' }) {
		if line = Tidy(line); line != "" {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

// Only the tags of HTML and EAD that turn up in catalogue fields count as markup,
// since cataloguers also write <illegible>, <1950> and <name@example.org>.
var (
	blockTag = tagPattern(`p|br|lb|div|ul|ol|li|dl|dt|dd|h[1-6]|hr|pre|blockquote|table|tbody|thead|tr|td|th|` +
		`head|list|item|chronlist|chronitem|note|extent|dimensions|physfacet|physdesc`)
	inlineTag = tagPattern(`a|b|i|u|s|em|strong|span|font|sub|sup|small|big|cite|code|img|abbr|o:p|` +
		`emph|title|part|ref|extref|extptr|archref|bibref|persname|corpname|famname|geogname|name|subject|` +
		`genreform|occupation|date|unitdate|unittitle|num|language|expan|quote|foreign`)
	// A reference needs its semicolon here, or "?id=1&copy=2" would lose a word.
	characterReference = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`&#?[0-9A-Za-z]{1,32};`) })
)

func tagPattern(names string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)</?(?:` + names + `)(?:\s+[\w:-]+\s*=[^<>]*)?\s*/?>`)
	})
}

// StripMarkup removes HTML and EAD tags and internal elements, resolves character references, and tidies
// the result as TidyLines does. A tag that ends a block leaves a line break.
func StripMarkup(value string) string {
	if strings.Contains(value, "<") {
		value = inlineTag().ReplaceAllLiteralString(blockTag().ReplaceAllLiteralString(WithoutInternal(value), "\n"), "")
	}
	if strings.Contains(value, "&") {
		value = characterReference().ReplaceAllStringFunc(value, html.UnescapeString)
	}
	return TidyLines(value)
}

// PlainLine is StripMarkup for a value of one line, such as a title or a name.
func PlainLine(value string) string {
	return strings.ReplaceAll(StripMarkup(value), "\n", " ")
}
