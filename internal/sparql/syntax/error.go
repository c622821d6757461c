package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"

	"github.com/ricograph/ricograph/internal/budget"
)

const (
	// excerptReach is how many characters an excerpt shows on each side of the caret.
	excerptReach = 60
	// quotedLength is how many characters of a token a message repeats.
	quotedLength = 40
)

// Code is the sort of fault that an Error reports.
type Code uint8

// The codes.
const (
	// Malformed text breaks the grammar or a static rule.
	Malformed Code = iota
	// OverLimit text breaks one of this package's limits.
	OverLimit
	// UpdateAsQuery and QueryAsUpdate texts were given to the wrong parser.
	UpdateAsQuery
	QueryAsUpdate
)

// Error is a fault in a request, and where it is.
type Error struct {
	Code Code
	// Line and Column count from 1, the latter in characters.
	Line, Column int
	// Message says what is wrong. For a slip of grammar, it is made of Expected and Found.
	Message         string
	Expected, Found string

	before, after string // the line's text on each side of the fault
}

func errorAt(text string, offset int, format string, arguments ...any) *Error {
	head, after := text[:offset], text[offset:]
	before := head[strings.LastIndexAny(head, "\r\n")+1:]
	if end := strings.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	}
	return &Error{
		Line:    1 + strings.Count(head, "\n") + strings.Count(head, "\r") - strings.Count(head, "\r\n"),
		Column:  1 + utf8.RuneCountInString(before),
		Message: printable(fmt.Sprintf(format, arguments...)),
		before:  before,
		after:   after,
	}
}

func (e *Error) withCode(code Code) *Error {
	e.Code = code
	return e
}

func (e *Error) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

// Is matches budget.ErrOverLimit for the code OverLimit.
func (e *Error) Is(target error) bool { return e.Code == OverLimit && target == budget.ErrOverLimit }

// Excerpt returns two lines, with no final newline: the source line, and a caret under the fault.
func (e *Error) Excerpt() string {
	before := e.before[max(0, len(e.before)-utf8.UTFMax*(excerptReach+2)):]
	if characters := []rune(before); len(characters) > excerptReach {
		before = "..." + string(characters[len(characters)-excerptReach:])
	}
	before = printable(before)
	return before + printable(shorten(e.after, excerptReach)) + "\n" + strings.Repeat(" ", runewidth.StringWidth(before)) + "^"
}

func shorten(text string, length int) string {
	for offset := range text {
		if length == 0 {
			return text[:offset] + "..."
		}
		length--
	}
	return text
}

// printable keeps a request's control characters away from terminals and logs.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, text)
}
