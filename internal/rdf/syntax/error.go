package syntax

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/internal/budget"
)

// excerptReach is how many characters an excerpt shows on each side of a fault.
const excerptReach = 50

// Error is a fault in a document.
type Error struct {
	// Line and Column count from 1, the column in characters.
	Line, Column int
	// Message says what was expected, or what is wrong.
	Message string
	// Excerpt is two lines: the text around the fault, and a caret under it. It may be empty.
	Excerpt string

	// atEnd tells that the document may only have been cut short.
	atEnd     bool
	overLimit bool
}

// Is matches budget.ErrOverLimit for a document that is too large or too deep.
func (e *Error) Is(target error) bool { return e.overLimit && target == budget.ErrOverLimit }

func (e *Error) Error() string {
	return strings.TrimSuffix(fmt.Sprintf("line %d, column %d: %s\n%s", e.Line, e.Column, e.Message, e.Excerpt), "\n")
}

func excerpt(text []byte, offset int) string {
	const reachInBytes = 4 * excerptReach
	before, after := text[max(0, offset-reachInBytes):offset], text[offset:min(len(text), offset+reachInBytes)]
	before = before[bytes.LastIndexAny(before, "\r\n")+1:]
	if end := bytes.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	}
	if len(before)+len(after) == 0 {
		return ""
	}
	left, right := printable(before), printable(after)
	left, right = left[max(0, len(left)-excerptReach):], right[:min(len(right), excerptReach)]
	return "  " + string(left) + string(right) + "\n  " + strings.Repeat(" ", len(left)) + "^"
}

// printable keeps a file's control characters away from the terminal.
func printable(text []byte) []rune {
	characters := bytes.Runes(text)
	for i, c := range characters {
		if unicode.IsControl(c) {
			characters[i] = ' '
		}
	}
	return characters
}
