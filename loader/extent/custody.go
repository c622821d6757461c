package extent

import (
	"slices"

	"github.com/ricograph/ricograph/loader"
)

// This file finds the shelf lengths that are not on the archive's shelves.

// holding is a shelf length among all those of its record.
type holding struct {
	*phrase
	only bool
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
		{-2, "the record has no other length", func(h *holding) bool { return h.only }},
	},
}

func (h *holding) isCalledGone() bool { return h.notes.has(roleAbsent) || h.statement.isGone() }

func (h *holding) isSuperseded() bool {
	return h.left != nil && !h.hints.has(hintRemaining|hintAddition) && !h.hints.has(hintRemoved|hintElsewhere) &&
		h.separator != andSeparator && h.left.separator != andSeparator && h.amount().Cmp(h.left.amount()) > 0
}

// isGone reports whether a statement's label says that it is about what is no longer there.
func (s *statement) isGone() bool {
	return s.labelHints.has(hintRemoved|hintFormer) && !s.labelHints.has(hintRemaining)
}

// isDeducted is never sure of "12 m, of which 4 m were destroyed".
var isDeducted = question[holding]{
	kind: loader.MayHaveLeft, ask: "Should %s be taken off {other}?",
	yes: answer{"to be taken off", "It was taken off."}, no: answer{"taken off already", "The larger figure was counted in full."},
	clues: []clue[holding]{{-1, "the larger figure is usually what is held", func(*holding) bool { return true }}},
}

func (j *judge) settleCustody(lengths []*phrase) {
	var left *phrase
	if i := slices.IndexFunc(lengths, func(p *phrase) bool { return p.hints.has(hintRemaining) }); i >= 0 {
		left = lengths[i]
	}
	for _, p := range lengths {
		if left == nil && !p.hints.has(hintCustody) && !p.notes.has(roleAbsent) && !p.statement.isGone() {
			continue
		}
		h := &holding{p, len(lengths) == 1, left}
		whole := p.parent()
		p.against = whole
		if whole != nil && whole.isShelf() && p.hints.has(hintCustody) && !p.hints.has(hintAddition) && whole.amount().Cmp(p.amount()) > 0 && isDeducted.answer(j, p, h) {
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
