package value

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/budget"
)

// A search that is sure to be short is left to package regexp, which cannot be interrupted.
const (
	// quickSteps is about 50 ms at the worst.
	quickSteps = 1 << 22
	// quickThreads bounds the product of instructions and groups, which is that package's memory.
	quickThreads = 1 << 16
)

// quick reports whether package regexp can make this many passes over a subject.
func (e *Environment) quick(compiled *pattern, subject string, passes int) (bool, error) {
	steps := float64(passes) * float64(len(subject)+1) * float64(len(compiled.program.Inst))
	if compiled.expression == nil || steps > quickSteps || compiled.bounded && utf8.RuneCountInString(subject) != len(subject) {
		return false, nil
	}
	return true, e.account.Work(int(steps))
}

func (e *Environment) matches(arguments []Value) (Value, error) {
	subject := arguments[0]
	compiled, err := e.pattern(arguments[1], arguments[2:])
	if err != nil || compiled.program == nil || !subject.isString() {
		return Value{}, err
	}
	if compiled.required != nil && len(subject.text) < maxPatternBytes {
		var ascii bool
		if e.lowered, ascii = LowerASCII(e.lowered, subject.text); ascii && !bytes.Contains(e.lowered, compiled.required) {
			return Boolean(false), nil
		}
	}
	if quick, err := e.quick(compiled, subject.text, 1); quick {
		return Boolean(compiled.expression.MatchString(subject.text)), err
	}
	m, err := newMatcher(compiled.program, 0, e.account)
	if err != nil {
		return Value{}, err
	}
	found, err := m.find(subject.text, 0)
	return Boolean(found != nil), err
}

// replace allows a pattern that can match nothing, such as "[^/]*$". XPath does not, but queries in use rely on it.
func (e *Environment) replace(arguments []Value) (Value, error) {
	subject, replacement := arguments[0], arguments[2]
	compiled, err := e.pattern(arguments[1], arguments[3:])
	if err != nil || compiled.program == nil || !subject.isString() || replacement.kind != kindString {
		return Value{}, err
	}
	r, valid := replacer{account: e.account, subject: subject.text, pieces: []replacementPiece{{replacement.text, noGroup}}}, true
	if !compiled.quoted {
		if err := e.account.Fits(bytesPerPiece * (strings.Count(replacement.text, "$") + strings.Count(replacement.text, `\`))); err != nil {
			return Value{}, err
		}
		r.pieces, valid = parseReplacement(replacement.text, compiled.groups)
	}
	if !valid {
		return Value{}, nil
	}
	if err := e.replaceAll(compiled, &r); err != nil {
		return Value{}, err
	}
	r.out.WriteString(r.subject[r.copied:])
	return text(r.out.String(), subject.tag), nil
}

func (e *Environment) replaceAll(compiled *pattern, r *replacer) error {
	// The search for each match may read to the end of the subject.
	quick, err := e.quick(compiled, r.subject, len(r.subject)/2+1)
	if quick {
		for _, match := range compiled.expression.FindAllStringSubmatchIndex(r.subject, -1) {
			if err == nil {
				err = r.replace(match)
			}
		}
		return err
	}
	groups := 0
	for _, piece := range r.pieces {
		groups = max(groups, piece.group)
	}
	m, err := newMatcher(compiled.program, groups, e.account)
	if err != nil {
		return err
	}
	return m.each(r.subject, r.replace)
}

const (
	noGroup = -1
	// bytesPerPiece leaves room for the list of pieces to grow.
	bytesPerPiece = 64
)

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

// replacer builds the result of REPLACE, match by match.
type replacer struct {
	account *budget.Account
	subject string
	pieces  []replacementPiece
	out     strings.Builder
	copied  int
}

func (r *replacer) replace(match []int) error {
	r.out.WriteString(r.subject[r.copied:match[0]])
	r.copied = match[1]
	for _, piece := range r.pieces {
		r.out.WriteString(piece.text)
		if piece.group != noGroup && match[2*piece.group] >= 0 {
			r.out.WriteString(r.subject[match[2*piece.group]:match[2*piece.group+1]])
		}
		if r.out.Len()+len(r.subject)-r.copied > MaxStringBytes {
			return ErrStringTooLong
		}
	}
	return r.account.Work(len(r.pieces))
}
