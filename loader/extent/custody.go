package extent

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/loader"
)

// This file finds the shelf lengths that are not on the archive's shelves.

// holding is a shelf length among all those of its record.
type holding struct {
	*phrase
	all []*phrase
	// left is a length that says it is what remains, if any.
	left *phrase
}

var hasLeft = question[holding]{
	kind: loader.MayHaveLeft, ask: "Does the archive still hold %s?",
	yes: answer{"not held", "The words with it suggest not, so it was left out."}, no: answer{"held", "It was counted, although the words with it suggest that some has left."},
	clues: []clue[holding]{
		{-2, "a catalogue describes what is held", func(*holding) bool { return true }},
		{+8, "the label or the next word says that it is gone", (*holding).isCalledGone},
		{+3, "its words say that it was destroyed, or that someone else has it", func(h *holding) bool { return h.hints.has(hintRemoved | hintElsewhere) }},
		{+2, "its words say that it was moved", func(h *holding) bool { return h.hints&hintCustody == hintMoved }},
		{+3, "a smaller length is what is left", (*holding).isSuperseded},
		{-1, "the record has no other length", func(h *holding) bool { return len(h.all) == 1 }},
		{-5, "that one is only called an earlier figure", func(h *holding) bool { return len(h.all) == 1 && h.isCalledGone() && h.hints&^hintRemark == hintFormer }},
	},
}

func (h *holding) isCalledGone() bool { return h.notes.has(roleAbsent) || h.statement.isGone() }

func (h *holding) isSuperseded() bool {
	return h.left != nil && !h.hints.has(hintRemaining|hintAddition) && !h.hints.has(hintRemoved|hintElsewhere) &&
		h.separator != andSeparator && h.left.separator != andSeparator && h.amount().Cmp(h.left.amount()) > 0
}

// isGone reports whether a statement's label says that it is about what is no longer there.
func (s *statement) isGone() bool {
	return s.labelHints.has(hintRemoved|hintFormer|hintLost) && !s.labelHints.has(hintRemaining)
}

// isDeducted is never sure of "12 m, of which 4 m were destroyed".
var isDeducted = question[holding]{
	kind: loader.MayHaveLeft, ask: "Should %s be taken off {other}?",
	yes: answer{"to be taken off", "It was taken off."}, no: answer{"taken off already", "The larger figure was counted in full."},
	clues: []clue[holding]{{-1, "the larger figure is usually what is held", func(*holding) bool { return true }}},
}

// isSetAside and replacesFirst are never sure of words that may say anything: "4 m received, 9 m expected".
var isSetAside = question[holding]{
	kind: loader.MayHaveLeft, ask: "Is %s on the archive's shelves as well as {other}?",
	yes: answer{"not to be added", "It was left out."}, no: answer{"held", "The words with it were not understood, and it was added."},
	clues: []clue[holding]{{-1, "the words with it are not understood", func(*holding) bool { return true }}},
}

var replacesFirst = question[holding]{
	kind: loader.MayHaveLeft, ask: "Is %s all that is left of {other}?",
	yes: answer{"all that is left", "Only it was counted."}, no: answer{"not all that is left", "The larger figure was counted."},
	clues: []clue[holding]{{-1, "the larger figure is usually what is held", func(*holding) bool { return true }}},
}

// leastKept is the least share that is likelier to be what is left than a remark about some of the material.
var leastKept = apd.New(25, -2)

func (h *holding) isLessThanFirst() bool { return h.amount().Cmp(h.all[0].amount()) < 0 }

// hasUnknownLabel is true of "Incinerated: 4 m", whether the label is in the text or beside it.
func (p *phrase) hasUnknownLabel() bool {
	inText := p.labelled && p.described && p.topic.noun == nil && !p.notes.has(roleHolding|roleExtent|roleTotal) &&
		!strings.ContainsFunc(p.statement.Text[min(p.start, p.from):p.from], unicode.IsDigit)
	return (inText || p.statement.unknownLabel) && p.hints == 0 && p.noun == nil && p.parent() == nil
}

// mayBeSetAside leaves alone the lengths that a hint accounts for.
func (h *holding) mayBeSetAside() bool {
	switch {
	case !h.unexplained && !h.hasUnknownLabel() || h.hints.has(hintCustody|hintCopy|hintRemaining|hintKept) || h.notes.has(roleAbsent) || h.left != nil && (!h.hasUnknownLabel() || h.isSuperseded()):
		return false
	case h.hints.has(hintRemark) && h.separator != andSeparator:
		return !h.isLessThanFirst()
	}
	return !h.hints.has(hintAddition)
}

// mayReplaceFirst is true of "12 m (8 m kept)", "13 m received; 4 m kept" and "12 m before and 8 m after appraisal".
func (h *holding) mayReplaceFirst() bool {
	first := h.all[0]
	lone := h.inBrackets() && h.parent() == first && len(h.all) == 2 && h.Unit == first.Unit &&
		h.amount().Cmp(product(first.amount(), leastKept)) >= 0
	return h.isLessThanFirst() && (h.unexplained && h.hints == 0 && !h.notes.has(roleAbsent) && (lone || first.unexplained && h.parent() == nil) ||
		h.phrase == h.left && h.separator == andSeparator)
}

// weighUnknownWords takes a record's first length for held, unless it is the smaller and alone has an unknown label.
func (j *judge) weighUnknownWords(h *holding) {
	if h.against = h.all[0]; h.phrase == h.against {
		if len(h.all) == 1 || !h.hasUnknownLabel() || slices.ContainsFunc(h.all[1:], (*phrase).hasUnknownLabel) || h.amount().Cmp(h.all[1].amount()) >= 0 {
			return
		}
		h.against = h.all[1]
	}
	if h.mayBeSetAside() && isSetAside.answer(j, h.phrase, h) {
		h.notHeld = true
	}
	if h.mayReplaceFirst() && replacesFirst.answer(j, h.phrase, h) {
		h.all[0].notHeld = true
	}
}

// whole is the larger length that this one may have been taken from, if any.
func (h *holding) whole() *phrase {
	whole := h.parent()
	if whole == nil && (h.hints.has(hintRemoved) || h.hints.has(hintRemark) && h.separator == commaSeparator) && h.separator != andSeparator {
		whole = h.previous
	}
	if whole == nil || !whole.isShelf() || whole.hints.has(hintRemaining|hintKept) || whole.amount().Cmp(h.amount()) <= 0 {
		return nil
	}
	return whole
}

func (j *judge) settleCustody(lengths []*phrase) {
	var left *phrase
	if i := slices.IndexFunc(lengths, func(p *phrase) bool { return p.hints.has(hintRemaining) }); i >= 0 {
		left = lengths[i]
	}
	for _, p := range lengths {
		if p.hints.has(hintRemaining) {
			p.hints &^= hintRemoved // "After destruction" is said of what was not destroyed.
		}
		h := &holding{p, lengths, left}
		j.weighUnknownWords(h)
		if left == nil && !p.hints.has(hintCustody) && !p.notes.has(roleAbsent) && !p.statement.isGone() {
			continue
		}
		whole := h.whole()
		p.against = whole
		if whole != nil && p.hints.has(hintCustody) && !p.hints.has(hintAddition) && isDeducted.answer(j, p, h) {
			whole.Normalised = difference(whole.Normalised, p.Normalised)
		}
		if hasLeft.answer(j, p, h) {
			p.notHeld = true
		}
	}
	for _, p := range lengths {
		if p.notHeld {
			p.Measure = Measure{Omission: NotHeld}
		}
	}
}
