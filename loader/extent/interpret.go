package extent

import (
	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/ontology"
)

// Interpreting turns each phrase into a measure, or says why it is none.

type interpreter struct {
	*judge
	lexicon *lexicon
	// phrases are those of all of a record's statements.
	phrases []*phrase
	// last is the record's latest phrase and lastCount its latest count. They may be in an earlier statement.
	last, lastCount *phrase
}

// nearby bounds the search for evidence about a phrase, in a record of any length.
func (in *interpreter) nearby(p *phrase) []*phrase {
	return in.phrases[max(0, p.index-lookBack):min(len(in.phrases), p.index+lookBack)]
}

func (in *interpreter) interpret() {
	phrases := in.phrases
	for i, p := range phrases {
		switch {
		case p.Omission != NotOmitted:
		case p.isLength() && in.settleUnit(p):
			in.length(p, phrases[i+1:])
		case p.notes.has(roleAbsent):
			p.Omission = Description
		case p.statement.isGone():
			p.Omission = NotHeld
		case p.unit == nil:
			in.count(p)
		default:
			in.measurement(p)
		}
		if p.sideBySide != nil && p.Omission != Description && p.Omission != NotHeld {
			in.weighWidth(p)
		}
		if p.counts() {
			in.finish(p)
		}
		if in.last = p; p.Family == ontology.Count {
			in.lastCount = p
		}
	}
	in.tellDigitalFiles(phrases)
}

func (in *interpreter) count(p *phrase) {
	value := p.number.value
	// Nobody has 3.353 photographs, but 8.517 boxes do occur.
	if p.number.asThousands != nil && p.noun.Form != containerForm {
		value = p.number.asThousands
	}
	if value == nil {
		p.Omission = whyNoValue(p.number)
		return
	}
	p.Family, p.Type, p.Quantity = ontology.Count, p.noun, value
}

func whyNoValue(n number) Omission {
	if n.asThousands != nil {
		return AmbiguousNumber
	}
	return Unread
}

var kibibyte = apd.New(1024, 0)

func (in *interpreter) length(p *phrase, later []*phrase) {
	switch {
	case !in.settleFigure(p):
		p.Omission = Description
	case !isShelfLength.answer(in.judge, p, in.lengthOf(p, later)):
		p.Omission = Dimension
	default:
		in.measurement(p)
	}
}

func (in *interpreter) measurement(p *phrase) {
	// Nobody gives bytes or kilobytes to three decimal places.
	if p.number.value == nil && p.unit.Family == ontology.Bytes && p.unit.Factor.Cmp(kibibyte) <= 0 {
		p.number.value = p.number.asThousands
	}
	if p.number.value == nil {
		p.Omission = whyNoValue(p.number)
		return
	}
	p.Family, p.Unit, p.Quantity, p.Type = p.unit.Family, p.unit, p.number.value, p.unit.Type
	switch {
	case p.noun != nil && p.noun.Form != containerForm:
		p.Type = p.noun
	case p.topic.noun != nil && p.previous == nil && (p.topic.noun.Form == materialForm || p.topic.plural && p.topic.noun.Form == objectForm):
		p.Type, p.qualified = p.topic.noun, true
	}
}

// finish multiplies a quantity that is given for each of several things, and normalises it.
func (in *interpreter) finish(p *phrase) {
	p.Approximate = p.number.approximate || p.notes.has(roleApproximately)
	p.slack = zero
	if p.Unit != nil {
		p.slack = product(apd.New(5, p.Quantity.Exponent-1), p.Unit.Factor)
		// People do not round 1.4 to 1, whatever arithmetic allows.
		if limit := product(product(p.Quantity, p.Unit.Factor), tenth); p.Quantity.Exponent >= 0 && limit.Cmp(p.slack) < 0 {
			p.slack = limit
		}
	}
	if p.notes.has(roleEach) {
		things := countBefore(p)
		if things == nil || things.Type.Form == pageForm || !things.number.several() {
			p.Measure = Measure{Omission: Unread}
			return
		}
		p.Quantity, p.slack = product(p.Quantity, things.Quantity), product(p.slack, things.Quantity)
	}
	if p.Unit != nil {
		p.Normalised = tidied(product(p.Quantity, p.Unit.Factor), p.number)
	}
	p.Quantity = tidied(p.Quantity, p.number)
}

func tidied(x *apd.Decimal, n number) *apd.Decimal {
	if n.recurring {
		return rounded(x, keptPlaces)
	}
	return trimmed(x)
}

// countBefore returns the count that a phrase says more about, looking past other measurements.
func countBefore(p *phrase) *phrase {
	for before := p.previous; before != nil; before = before.previous {
		if before.Family == ontology.Count {
			return before
		}
	}
	return nil
}

// tellDigitalFiles makes digital the files of "3 files in 2 folders (12 MB)" and of "12 MB (3 files)".
func (in *interpreter) tellDigitalFiles(phrases []*phrase) {
	for _, p := range phrases {
		if p.separator == andSeparator {
			continue
		}
		before := p.previous
		for before != nil && before.Family == ontology.Count && before.Type.Form == folderForm && before.Type != in.lexicon.files {
			before = before.previous
		}
		for _, pair := range [...][2]*phrase{{p, before}, {before, p}} {
			if files, size := pair[0], pair[1]; before != nil && size.Family == ontology.Bytes && files.Family == ontology.Count && files.Type == in.lexicon.files {
				files.Type = in.lexicon.digitalFiles
			}
		}
	}
}
