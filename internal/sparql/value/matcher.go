package value

// A matcher runs a compiled regular expression as package regexp does, with
// all threads in step. Unlike that package it can be stopped part of the way
// through a string, and its \b knows every script. It is the slower of the two,
// so it is chosen only for a long search, or for \b beyond ASCII.

import (
	"regexp/syntax"
	"unicode"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/budget"
)

const noCharacter = -1

type matcher struct {
	program *syntax.Prog
	account *budget.Account
	// width is how many offsets a thread keeps: the start and end of the match, and of each wanted group.
	width         int
	current, next threads
	offsets, best []int
}

// threads are the instructions in play at one offset, in order of preference.
type threads struct {
	order []uint32
	// places has each instruction's place in order, if it is there.
	places  []uint32
	offsets []int
}

func (t *threads) add(instruction uint32) (added bool) {
	if place := t.places[instruction]; int(place) < len(t.order) && t.order[place] == instruction {
		return false
	}
	t.places[instruction], t.order = uint32(len(t.order)), append(t.order, instruction)
	return true
}

// newMatcher keeps the offsets of the first few groups.
func newMatcher(program *syntax.Prog, groups int, account *budget.Account) (*matcher, error) {
	size, width := len(program.Inst), 2*(groups+1)
	if err := account.Fits(2 * size * (8 + 8*width)); err != nil {
		return nil, err
	}
	newThreads := func() threads { return threads{places: make([]uint32, size), offsets: make([]int, size*width)} }
	return &matcher{program, account, width, newThreads(), newThreads(), make([]int, width), make([]int, width)}, nil
}

func characterAt(text string, offset int) (character rune, size int) {
	if offset >= len(text) {
		return noCharacter, 0
	}
	return utf8.DecodeRuneInString(text[offset:])
}

func isWordCharacter(c rune) bool {
	if c < utf8.RuneSelf {
		return syntax.IsWordChar(c)
	}
	return unicode.In(c, unicode.L, unicode.M, unicode.N)
}

// between tells which assertions hold between two characters.
func between(before, after rune) syntax.EmptyOp {
	holding := syntax.EmptyOpContext(before, after) &^ (syntax.EmptyWordBoundary | syntax.EmptyNoWordBoundary)
	if isWordCharacter(before) != isWordCharacter(after) {
		return holding | syntax.EmptyWordBoundary
	}
	return holding | syntax.EmptyNoWordBoundary
}

// find returns the offsets of the first match from an offset on, or nil. They are valid until the next call.
func (m *matcher) find(text string, at int) (found []int, err error) {
	before := rune(noCharacter)
	if at > 0 {
		before, _ = utf8.DecodeLastRuneInString(text[:at])
	}
	character, size := characterAt(text, at)
	holding := between(before, character)
	for m.current.order = m.current.order[:0]; found == nil || len(m.current.order) > 0; {
		if found == nil {
			for i := range m.offsets {
				m.offsets[i] = -1
			}
			m.offsets[0] = at
			m.follow(&m.current, uint32(m.program.Start), at, holding, m.offsets)
		}
		if err := m.account.Work(len(m.current.order) * m.width); err != nil {
			return nil, err
		}
		following, followingSize := characterAt(text, at+size)
		holding = between(character, following)
		if m.step(character, at, size, holding) {
			found = m.best
		}
		if size == 0 {
			break
		}
		at, character, size = at+size, following, followingSize
	}
	return found, nil
}

// step moves every thread past a character, and reports whether one has matched before it.
func (m *matcher) step(character rune, at, size int, holding syntax.EmptyOp) (matched bool) {
	m.next.order = m.next.order[:0]
	for _, number := range m.current.order {
		instruction, offsets := &m.program.Inst[number], m.current.offsets[int(number)*m.width:][:m.width]
		if matched = instruction.Op == syntax.InstMatch; matched {
			copy(m.best, offsets)
			m.best[1] = at
			break // The threads after this one are less preferred.
		}
		if size > 0 && instruction.Op >= syntax.InstRune && instruction.MatchRune(character) {
			m.follow(&m.next, instruction.Out, at+size, holding, offsets)
		}
	}
	m.current, m.next = m.next, m.current
	return matched
}

// follow adds the threads that an instruction leads to without taking a character.
func (m *matcher) follow(to *threads, number uint32, at int, holding syntax.EmptyOp, offsets []int) {
	for to.add(number) {
		instruction := &m.program.Inst[number]
		switch op, argument := instruction.Op, instruction.Arg; {
		case op == syntax.InstAlt || op == syntax.InstAltMatch:
			m.follow(to, instruction.Out, at, holding, offsets)
			number = argument
		case op == syntax.InstCapture && int(argument) < m.width:
			saved := offsets[argument]
			offsets[argument] = at
			m.follow(to, instruction.Out, at, holding, offsets)
			offsets[argument] = saved
			return
		case op == syntax.InstCapture || op == syntax.InstNop || op == syntax.InstEmptyWidth && syntax.EmptyOp(argument)&^holding == 0:
			number = instruction.Out
		default:
			copy(to.offsets[int(number)*m.width:], offsets)
			return
		}
	}
}

// each visits the matches that do not overlap. As in package regexp, an empty one straight after another is left out.
func (m *matcher) each(text string, visit func(match []int) error) error {
	for at, lastEnd := 0, -1; at <= len(text); {
		match, err := m.find(text, at)
		if match == nil {
			return err
		}
		if match[1] != lastEnd {
			if err := visit(match); err != nil {
				return err
			}
		}
		if lastEnd = match[1]; lastEnd > at {
			at = lastEnd
		} else {
			_, size := characterAt(text, at)
			at += max(size, 1)
		}
	}
	return nil
}
