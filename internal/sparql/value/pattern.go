package value

// Compiling a regular expression cannot be interrupted, so its size is bounded
// beforehand, here and in xpath_regex.go, to what takes well under a second.

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"

	"github.com/ricograph/ricograph/internal/budget"
)

const (
	// maxInstructions bounds a pattern once its counted repeats are written out.
	maxInstructions = 500_000
	// About what compiling takes for a byte of a pattern, and what is kept for an instruction.
	bytesPerPatternByte = 128
	bytesPerInstruction = 160
	// onePassInstructions is the size up to which package regexp gives each instruction a copy of its classes.
	onePassInstructions = 1000
	// maxCachedPatterns bounds the cache when patterns come from the data.
	maxCachedPatterns = 64
	// maxRequiredBytes keeps the search for a pattern's required text linear.
	maxRequiredBytes = 64
)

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

// pattern is a compiled regular expression. A malformed one has no program.
type pattern struct {
	program *syntax.Prog
	// expression is the same for package regexp, unless the pattern is too large for that ever to be chosen.
	expression *regexp.Regexp
	groups     int
	// quoted is the flag q, which also makes a replacement plain text.
	quoted bool
	// bounded tells a pattern with \b or \B.
	bounded bool
	// required is text that every match holds, in lower case. Package regexp is slow to find that it is absent.
	required []byte
	bytes    int
}

// Malformed says what is wrong with a regular expression or its flags, or else nothing.
func Malformed(source, flags string, account *budget.Account) string {
	if mayParse(source, account) != nil {
		return ""
	}
	_, _, err := parseXPath(source, flags)
	if fault, found := errors.AsType[malformed](err); found {
		return string(fault)
	}
	return ""
}

func mayParse(source string, account *budget.Account) error {
	return cmp.Or(account.Work(quickSteps), account.Fits(bytesPerPatternByte*min(len(source), maxPatternBytes)))
}

func compilePattern(key patternKey, account *budget.Account) (*pattern, error) {
	if err := mayParse(key.source, account); err != nil {
		return nil, err
	}
	translated, parsed, err := parseXPath(key.source, key.flags)
	if _, found := errors.AsType[malformed](err); found {
		return &pattern{}, nil
	}
	if err != nil {
		return nil, &PatternError{key.source, err}
	}
	p := &pattern{groups: parsed.MaxCap(), quoted: strings.Contains(key.flags, "q"), required: requiredText(parsed)}
	instructions, ranges := p.measure(parsed)
	if instructions > maxInstructions {
		return nil, &PatternError{key.source, budget.Exceeded("its repeats come to more than the limit of %d steps", maxInstructions)}
	}
	if p.bytes = bytesPerInstruction*instructions + 4*len(translated); instructions < onePassInstructions {
		p.bytes += 12 * ranges
	}
	if err := account.Charge(p.bytes); err != nil {
		return nil, err
	}
	if p.program, err = syntax.Compile(parsed.Simplify()); err == nil && instructions*(p.groups+1) <= quickThreads {
		p.expression, err = regexp.Compile(translated)
	}
	return p, err
}

// measure counts, about, the instructions that a part compiles to and the ranges of characters in them.
func (p *pattern) measure(part *syntax.Regexp) (instructions, ranges int) {
	p.bounded = p.bounded || part.Op == syntax.OpWordBoundary || part.Op == syntax.OpNoWordBoundary
	if part.Op == syntax.OpLiteral {
		return len(part.Rune), len(part.Rune)
	}
	instructions, ranges = 1, len(part.Rune)/2
	for _, inner := range part.Sub {
		more, moreRanges := p.measure(inner)
		instructions, ranges = instructions+more, ranges+moreRanges
	}
	copies := max(part.Min, part.Max, 1)
	return instructions * copies, ranges * copies
}

// requiredText returns the longest literal that the whole pattern needs, if that is ASCII.
func requiredText(parsed *syntax.Regexp) (longest []byte) {
	parts := []*syntax.Regexp{parsed}
	if parsed.Op == syntax.OpConcat {
		parts = parsed.Sub
	}
	for _, part := range parts {
		if lower, ok := LowerASCII(nil, string(part.Rune)); ok && part.Op == syntax.OpLiteral && len(lower) > len(longest) {
			longest = lower
		}
	}
	return longest[:min(len(longest), maxRequiredBytes)]
}

// pattern compiles source with the optional flags, or finds it in the cache.
func (e *Environment) pattern(source Value, flags []Value) (*pattern, error) {
	if source.kind != kindString || len(flags) > 0 && flags[0].kind != kindString {
		return &pattern{}, nil
	}
	key := patternKey{source: source.text}
	if len(flags) > 0 {
		key.flags = flags[0].text
	}
	if compiled, found := e.patterns[key]; found {
		return compiled, nil
	}
	if len(e.patterns) >= maxCachedPatterns || !e.account.CanSpare(0) && e.patternBytes > maxPatternBytes {
		clear(e.patterns)
		e.account.Refund(e.patternBytes)
		e.patternBytes = 0
	}
	compiled, err := compilePattern(key, e.account)
	if err != nil {
		return nil, err
	}
	// The source may be a small part of a long string, which the cache must not keep.
	e.patterns[patternKey{strings.Clone(key.source), strings.Clone(key.flags)}] = compiled
	e.patternBytes += compiled.bytes + len(key.source) + len(key.flags)
	return compiled, e.account.Charge(len(key.source) + len(key.flags))
}
