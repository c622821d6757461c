package extent

import (
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

// This file has the last word on whether a shelf length says another again. Brackets and the
// catalogue's own marks, which restate.go and record.go have followed, are evidence like any other.

// repeat is a shelf length beside the one that leads its record.
type repeat struct {
	*phrase
	lead *phrase
	// marked is true where a whole, a total or a summary speaks for it.
	marked bool
	// sums is true where one figure is the sum of the others, and this is on the side that says it again.
	// maySum is true where the figures add up so, although the first names its own material.
	sums, maySum bool
}

var saysAgain = question[repeat]{
	kind: loader.RestatementOrAddition, ask: "Is %s already counted in {other}, or is it further material?",
	yes: answer{"said again", "It was taken as already counted, and not added."}, no: answer{"further material", "It was added."},
	clues: []clue[repeat]{
		{-2, "lengths side by side add up", func(*repeat) bool { return true }},
		{+6, "a whole, a total or a summary covers it", func(r *repeat) bool { return r.marked }},
		{+6, "it is in brackets, follows “including”, or converts the unit", (*repeat).isGloss},
		{+6, "the field is for dimensions", func(r *repeat) bool { return r.inSizeField }},
		{+3, "it is the same figure", (*repeat).isSameFigure},
		{+1, "it is repeated with the same or further detail", (*repeat).hasDetail},
		{+3, "it glosses a count, beside an overall figure", (*repeat).glossesCount},
		{-3, "the two are in separate descriptions", (*repeat).isApart},
		{+3, "one figure is the sum of the others", func(r *repeat) bool { return r.sums }},
		{+1, "the figures add up so, but name different material", func(r *repeat) bool { return r.maySum }},
		{+3, "it is in a list after a colon", (*repeat).isListed},
		{+3, "it is part of a remark", (*repeat).isRemark},
		{+3, "it is a copy", func(r *repeat) bool { return r.hints.has(hintCopy) && !r.lead.hints.has(hintCopy) }},
		{+1, "it has a size in bytes, as a copy would", (*repeat).hasBytes},
		{+3, "it is what is left of the larger figure", func(r *repeat) bool { return r.hints.has(hintRemaining) && r.isSmaller() }},
		{+1, "the first figure is larger, and may be the whole", (*repeat).mayBePart},
		{-3, "it is larger than the figure that it would be part of", (*repeat).outgrows},
		{-3, "its words or label say that it is further material", (*repeat).isFurther},
	},
}

func (r *repeat) isGloss() bool {
	return r.restatesOwn || r.Restated && r.Unit != r.lead.Unit && r.repeats
}

func (r *repeat) isExplicit() bool { return r.marked || r.isGloss() }

func (r *repeat) isSameFigure() bool {
	glosses := r.parent() != nil && r.lead.group == nil && r.lead.isPlain() && !isAdditional(r.parent()) && !r.isTold()
	reworded := r.noun != nil && r.noun == r.lead.noun && !r.described && r.written() != r.lead.written()
	bare := r.statement == r.lead.statement && (r.isPlain() || reworded) && r.parent() == nil && r.separator != andSeparator && !r.hints.has(hintAddition)
	return !r.isExplicit() && (r.repeats || (r.Restated || glosses || bare) && sameQuantity(r.phrase, r.lead))
}

func (r *repeat) hasDetail() bool {
	return r.repeats && !r.isExplicit() && len(r.statement.phrases)+len(r.lead.statement.phrases) > 2
}

func (r *repeat) glossesCount() bool { return r.Restated && !r.repeats && !r.isExplicit() }

// isApart is true where each length has an element of its own, and the leading one has its own counts there.
func (r *repeat) isApart() bool {
	return r.glossesCount() && r.isSameFigure() && r.statement.Group != r.lead.statement.Group && len(r.lead.statement.glosses) > 0
}

// isListed is true of the parts in "9 m: letters, 6 m; ledgers, 3 m".
func (r *repeat) isListed() bool {
	return !r.Restated && r.statement == r.lead.statement && r.lead.beforeColon && (r.lead.noun == nil || r.sums) && r.isSmaller() && r.start > r.lead.start
}

func (r *repeat) isRemark() bool {
	return !r.Restated && r.hints.has(hintRemark) && !r.lead.hints.has(hintRemark) && r.separator != andSeparator && r.isSmaller()
}

func (r *repeat) isSmaller() bool { return r.amount().Cmp(r.lead.amount()) < 0 }

// outgrows is true of "2 m (3 m unprocessed)".
func (r *repeat) outgrows() bool {
	return r.restatesOwn && r.Disagrees && r.qualified && r.inBrackets() && r.parent() == r.lead && r.amount().Cmp(r.lead.amount()) > 0 && !r.isFurther()
}

// mayBePart is true of "10 linear feet" and then "4 linear feet", with nothing to say how they relate.
func (r *repeat) mayBePart() bool {
	apart := r.separator == sentenceSeparator || r.separator == semicolonSeparator
	explained := r.Restated || r.sums || r.maySum || r.isListed() || r.isRemark() || r.hints.has(hintCopy) || r.isTold()
	unrelated := apart && r.lead.isPlain() && r.lead.parent() == nil && r.statement.Label == r.lead.statement.Label
	return !explained && (unrelated || r.inProse && r.separator != andSeparator) && (r.index > r.lead.index || r.standsAlone()) && r.isSmaller()
}

// isTold reports whether the catalogue tells the two statements apart as parts.
func (r *repeat) isTold() bool {
	return r.statement != r.lead.statement && (r.statement.isOtherPart(r.lead.statement) || r.statement.Coverage == loader.Part)
}

func (r *repeat) isFurther() bool {
	if r.isExplicit() {
		return r.hints.has(hintAddition) && r.inBrackets() && len(r.group.members) == 1 && r.restatesOwn
	}
	return r.hints.has(hintAddition) || r.statement.Adds && r.statement != r.lead.statement
}

// isOtherPart reports whether a statement is about other material than an earlier one, however alike they are.
func (s *statement) isOtherPart(earlier *statement) bool {
	return s.Adds || s.labelHints.has(hintAddition) || s.Label != "" && earlier.Label != "" && s.Label != earlier.Label
}

// isPlain reports whether no words limit a length to some of the material.
func (p *phrase) isPlain() bool {
	return !p.qualified && (!p.described || p.notes.has(roleExtent|roleTotal)) && p.statement.Coverage != loader.Part
}

// standsAlone is true of a plain length that opens a statement with no label.
func (p *phrase) standsAlone() bool {
	return p.isPlain() && p.hints == 0 && !p.inSizeField && p.statement.Label == "" && !p.statement.Adds && p == p.statement.phrases[0]
}

// hasBytes is true of "60 cm of textual records (9 GB)".
func (r *repeat) hasBytes() bool {
	return !r.Restated && !r.hints.has(hintCopy) &&
		slices.ContainsFunc(r.statement.phrases, func(p *phrase) bool { return p.Family == ontology.Bytes && p.parent() == r.phrase })
}

// weighRepeats takes all of a record's shelf lengths.
func (j *judge) weighRepeats(lengths []*phrase) {
	standing := matching(lengths, func(p *phrase) bool { return !p.Restated })
	if len(lengths) < 2 || len(standing) == 0 {
		return
	}
	lead := standing[max(0, slices.IndexFunc(standing, func(p *phrase) bool { return !p.hints.has(hintRemark|hintCopy) && !p.inSizeField }))]
	if !slices.ContainsFunc(standing, func(p *phrase) bool { return !p.standsAlone() }) {
		// The whole may come after its parts.
		lead = slices.MaxFunc(standing, func(a, b *phrase) int { return a.amount().Cmp(b.amount()) })
	}
	last, earlier := standing[len(standing)-1], standing[:len(standing)-1]
	addsUp := len(standing) > 2 && lead == standing[0] && standing[1].separator != andSeparator && isSumOf(lead, standing[1:])
	leadSums := addsUp && (lead.isPlain() || lead.beforeColon || lead.unexplained)
	lastSums := len(standing) > 2 && last.noun == nil && !last.partitive && last.topic.noun == nil && last.separator != andSeparator && !slices.ContainsFunc(earlier, (*phrase).isPlain) && isSumOf(last, earlier)
	glosses := matching(lengths, func(p *phrase) bool { return p.Restated && !p.restatesOwn })
	glossesSum := len(glosses) > 1 && isSumOf(lead, glosses)
	covered := slices.ContainsFunc(standing, func(p *phrase) bool { return p.total || p.statement.isWhole() })
	for _, p := range lengths {
		if p == lead {
			continue
		}
		r := &repeat{phrase: p, lead: lead}
		r.marked = p.Restated && !p.restatesOwn && (covered || p.statement.summarises(lead.statement))
		r.sums = !p.Restated && !r.isTold() && (leadSums || lastSums && p == last) || glossesSum && r.glossesCount()
		// Two and one and one add up too often by chance.
		r.maySum = addsUp && !leadSums && !p.Restated && !r.isTold() && last.amount().Cmp(standing[1].amount()) != 0
		p.against = lead
		if p.Restated = saysAgain.answer(j, p, r); !p.Restated {
			p.Disagrees = false
		}
	}
}

// isSumOf allows less for rounding than compare does, since a chance match would drop a length.
func isSumOf(total *phrase, parts []*phrase) bool {
	gap := total.amount()
	for _, p := range parts {
		gap = difference(gap, p.amount())
	}
	return compare([]*phrase{total}, parts) == 0 && magnitude(gap).Cmp(product(total.amount(), apd.New(3, -2))) <= 0
}

func (s *statement) isWhole() bool {
	return s.Coverage == loader.Whole || s.primary != nil && s.primary.Coverage == loader.Whole
}

// summarises reports whether a statement is a gloss of one that has a length, or says again all that a record has.
func (s *statement) summarises(lead *statement) bool {
	if s.primary == nil {
		return false
	}
	return slices.ContainsFunc(s.primary.phrases, (*phrase).isLength) || s.partial || s.Restates && (s.Group == lead.Group || s.Group != s.primary.Group)
}
