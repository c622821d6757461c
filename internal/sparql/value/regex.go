package value

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"

	"github.com/ricograph/ricograph/internal/budget"
)

const (
	// maxCachedPatterns bounds the cache when patterns come from the data.
	maxCachedPatterns = 64
	// maxReplacements bounds the list of matches that REPLACE holds in memory.
	maxReplacements = 1 << 20
)

var errTooManyReplacements = budget.Exceeded("REPLACE matches more often in one string than the limit of %d", maxReplacements)

// PatternError refuses a valid regular expression that cannot be run.
type PatternError struct {
	Pattern string
	Cause   error
}

func (e *PatternError) Error() string {
	return fmt.Sprintf("regular expression %.80q: %v", e.Pattern, e.Cause)
}

func (e *PatternError) Unwrap() error { return e.Cause }

type patternKey struct{ source, flags string }

// pattern is a compiled regular expression. An invalid one has neither expression nor err.
type pattern struct {
	expression *regexp.Regexp
	// err tells why a valid pattern cannot be run.
	err error
	// quoted is the flag q, which also makes a replacement plain text.
	quoted bool
	// required is text that every match holds, in lower case. Package regexp is slow to find that it is absent.
	required []byte
}

// requiredText returns the longest literal that the whole pattern needs, if that is ASCII.
func requiredText(expression *regexp.Regexp) (longest []byte) {
	parsed, err := syntax.Parse(expression.String(), syntax.Perl)
	if err != nil {
		return nil
	}
	parts := []*syntax.Regexp{parsed}
	if parsed.Op == syntax.OpConcat {
		parts = parsed.Sub
	}
	for _, part := range parts {
		if lower, ok := LowerASCII(nil, string(part.Rune)); ok && part.Op == syntax.OpLiteral && len(lower) > len(longest) {
			longest = lower
		}
	}
	return longest
}

func compilePattern(key patternKey) *pattern {
	expression, err := compileXPath(key.source, key.flags)
	switch {
	case errors.Is(err, errInvalidPattern):
		return &pattern{}
	case err != nil:
		return &pattern{err: &PatternError{key.source, err}}
	}
	return &pattern{expression: expression, quoted: strings.Contains(key.flags, "q"), required: requiredText(expression)}
}

// pattern compiles source with the optional flags, or finds it in the cache.
func (e *Environment) pattern(source Value, flags []Value) *pattern {
	if source.kind != kindString || len(flags) > 0 && flags[0].kind != kindString {
		return &pattern{}
	}
	key := patternKey{source: source.text}
	if len(flags) > 0 {
		key.flags = flags[0].text
	}
	compiled, found := e.patterns[key]
	if !found {
		if len(e.patterns) >= maxCachedPatterns {
			clear(e.patterns)
		}
		compiled = compilePattern(key)
		e.patterns[key] = compiled
	}
	return compiled
}

func (e *Environment) matches(arguments []Value) (Value, error) {
	subject, compiled := arguments[0], e.pattern(arguments[1], arguments[2:])
	if compiled.expression == nil || !subject.isString() {
		return Value{}, compiled.err
	}
	if compiled.required != nil {
		var ascii bool
		if e.lowered, ascii = LowerASCII(e.lowered, subject.text); ascii && !bytes.Contains(e.lowered, compiled.required) {
			return Boolean(false), nil
		}
	}
	return Boolean(compiled.expression.MatchString(subject.text)), nil
}

// replace allows a pattern that can match nothing, such as "[^/]*$". XPath does not, but queries in use rely on it.
func (e *Environment) replace(arguments []Value) (Value, error) {
	subject, compiled, replacement := arguments[0], e.pattern(arguments[1], arguments[3:]), arguments[2]
	if compiled.expression == nil || !subject.isString() || replacement.kind != kindString {
		return Value{}, compiled.err
	}
	pieces, valid := []replacementPiece{{text: replacement.text, group: noGroup}}, true
	if !compiled.quoted {
		pieces, valid = parseReplacement(replacement.text, compiled.expression.NumSubexp())
	}
	if !valid {
		return Value{}, nil
	}
	limit := maxReplacements / (compiled.expression.NumSubexp() + 1)
	found := compiled.expression.FindAllStringSubmatchIndex(subject.text, limit+1)
	if len(found) > limit {
		return Value{}, errTooManyReplacements
	}
	replaced, err := expand(subject.text, found, pieces)
	return text(replaced, subject.tag), err
}

const noGroup = -1

// replacementPiece is plain text, followed by what a group matched.
type replacementPiece struct {
	text  string
	group int
}

func parseReplacement(rest string, groups int) (pieces []replacementPiece, valid bool) {
	for {
		at := strings.IndexAny(rest, `\$`)
		if at < 0 {
			return append(pieces, replacementPiece{rest, noGroup}), true
		}
		piece, marker := replacementPiece{rest[:at], noGroup}, rest[at]
		rest = rest[at+1:]
		switch {
		case marker == '\\' && (strings.HasPrefix(rest, `\`) || strings.HasPrefix(rest, "$")):
			piece.text, rest = piece.text+rest[:1], rest[1:]
		case marker == '$' && leadingDigits(rest) > 0:
			piece.group, rest = groupNumber(rest, groups)
		default:
			return nil, false
		}
		pieces = append(pieces, piece)
	}
}

// groupNumber takes as many digits as name a group: with two groups, "$12" is group 1 and then "2".
func groupNumber(digits string, groups int) (group int, rest string) {
	group, rest = int(digits[0]-'0'), digits[1:]
	for rest != "" && allDigits(rest[:1]) && group*10+int(rest[0]-'0') <= groups {
		group, rest = group*10+int(rest[0]-'0'), rest[1:]
	}
	if group > groups {
		return noGroup, rest
	}
	return group, rest
}

func expand(subject string, matches [][]int, pieces []replacementPiece) (string, error) {
	var out strings.Builder
	copied := 0
	for _, match := range matches {
		out.WriteString(subject[copied:match[0]])
		copied = match[1]
		for _, piece := range pieces {
			out.WriteString(piece.text)
			if piece.group != noGroup && match[2*piece.group] >= 0 {
				out.WriteString(subject[match[2*piece.group]:match[2*piece.group+1]])
			}
			if out.Len()+len(subject)-copied > MaxStringBytes {
				return "", ErrStringTooLong
			}
		}
	}
	out.WriteString(subject[copied:])
	return out.String(), nil
}
