package extent

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

// This file finds what a record's statements say twice. Each step marks the
// phrases that earlier steps already speak for.

// statement is a statement with its phrases.
type statement struct {
	loader.Statement
	phrases []*phrase
	// dependent is true if it opens with a bracket or a connective, and partial if that is "including".
	dependent, partial bool
	// glosses are the statements after this one that restate it.
	glosses []*statement
	// primary is the statement that this one is a gloss of, if any.
	primary *statement

	// written are the languages of its words, and claimed that of its record.
	written, claimed languages
	label            roles
	labelHints       hints
	besideFilm       bool
	unknownLabel     bool
	choices          []Choice
}

// reconcile marks restatements, and returns the statements that are not glosses of others.
func reconcile(all []*statement) []*statement {
	primaries := attachGlosses(all)
	if len(all) == 1 && len(all[0].phrases) == 1 {
		return primaries
	}
	for _, s := range primaries {
		for _, gloss := range s.glosses {
			gloss.primary = s
		}
	}
	markRepeats(primaries)
	var settled ledger
	settleTotals(all, &settled)
	byCoverage := map[loader.Coverage][]*statement{}
	for _, s := range primaries {
		byCoverage[s.Coverage] = append(byCoverage[s.Coverage], s)
	}
	wholes, unstated, parts := byCoverage[loader.Whole], byCoverage[loader.CoverageUnstated], byCoverage[loader.Part]

	for _, s := range wholes {
		settled.cover(withoutTotals(s.phrases), true)
		settled.add(withoutTotals(s.phrases))
	}
	settled.cover(phrasesOf(unstated), false)
	coverBracketed(phrasesOf(unstated))
	if len(primaries) == len(all) {
		settled.cover(phrasesOf(parts), false)
		return primaries
	}
	var stated ledger
	stated.add(phrasesOf(unstated))

	// The gloss of a whole statement is whole too, unless it names only a part.
	for _, s := range wholes {
		for _, gloss := range s.glosses {
			if !gloss.partial {
				settled.cover(withoutTotals(gloss.phrases), true)
				stated.cover(withoutTotals(gloss.phrases), false)
				settled.add(withoutTotals(gloss.phrases))
			}
		}
	}
	settled.cover(phrasesOf(parts), false)
	for _, s := range parts {
		coverGlosses(s, s.glosses, &settled, &stated)
	}
	stated.add(phrasesOf(parts))
	for _, s := range unstated {
		coverGlosses(s, s.glosses, &settled, &stated)
	}
	for _, s := range wholes {
		coverGlosses(s, slices.DeleteFunc(slices.Clone(s.glosses), func(gloss *statement) bool { return !gloss.partial }), &settled, &stated)
	}
	return primaries
}

// attachGlosses hangs each restating statement from the last one before it that has a quantity.
// One that comes first hangs from the next, and with no other it stands by itself.
func attachGlosses(all []*statement) []*statement {
	var primaries, leading []*statement
	for _, s := range all {
		switch {
		case !slices.ContainsFunc(s.phrases, (*phrase).counts):
		case !s.Restates && (!s.dependent || s.Coverage == loader.Part || len(primaries) == 0 && !s.partial):
			s.glosses, leading = leading, nil
			primaries = append(primaries, s)
		case len(primaries) == 0:
			leading = append(leading, s)
		default:
			last := primaries[len(primaries)-1]
			if last.dependent && !s.Restates && !s.partial {
				primaries = append(primaries, s)
			} else {
				last.glosses = append(last.glosses, s)
			}
		}
	}
	if len(leading) > 0 {
		leading[0].glosses = leading[1:]
		return leading[:1]
	}
	return primaries
}

func coverGlosses(s *statement, glosses []*statement, others ...*ledger) {
	var own ledger
	own.add(s.phrases)
	for _, gloss := range glosses {
		phrases := withoutTotals(gloss.phrases)
		own.cover(phrases, !gloss.partial)
		for _, l := range others {
			l.cover(phrases, false)
		}
		own.add(phrases)
	}
}

// phrasesOf leaves out the totals, which are settled first.
func phrasesOf(statements []*statement) []*phrase {
	var phrases []*phrase
	for _, s := range statements {
		phrases = append(phrases, withoutTotals(s.phrases)...)
	}
	return phrases
}

func withoutTotals(phrases []*phrase) []*phrase {
	return matching(phrases, func(p *phrase) bool { return p.counts() && !p.total })
}

// lookBack is how many earlier statements are searched for one that says the same in other words.
const lookBack = 16

// markRepeats marks a statement that repeats an earlier one. Two parts that are alike are still two parts.
func markRepeats(primaries []*statement) {
	seen := map[string]*statement{}
	for i, s := range primaries {
		if s.Coverage != loader.CoverageUnstated || len(primaries) == 1 {
			continue
		}
		text := strings.ToLower(strings.Join(strings.Fields(strings.Trim(s.Text, " .;")), " "))
		if first := seen[text]; first != nil && !s.isOtherPart(first) {
			for _, p := range s.phrases {
				p.Restated, p.repeats = p.counts(), true
			}
			first.glosses, s.glosses = append(first.glosses, s.glosses...), nil
			continue
		}
		seen[text] = s
		for _, earlier := range primaries[max(0, i-lookBack):i] {
			if !s.isOtherPart(earlier) || !s.Adds && changesUnit(s, earlier) {
				markIfSame(s.phrases, earlier.phrases)
			}
		}
	}
}

// changesUnit is true of statements whose labels may differ only as their units do: "Feet" and "Metres".
func changesUnit(s, earlier *statement) bool { return s.phrases[0].Unit != earlier.phrases[0].Unit }

// markIfSame marks the phrases that another statement has too, provided that the two agree wherever they meet.
func markIfSame(phrases, earlier []*phrase) {
	var repeated []*phrase
	for _, p := range phrases {
		shared := matching(earlier, func(other *phrase) bool { return p.overlaps(other) && !other.Restated })
		if len(shared) == 0 || p.Restated {
			continue
		}
		// "3 boxes" and "3 boxes of maps" may well be six boxes. Lengths rarely coincide by chance.
		distinct := p.qualified && shared[0].qualified && p.Unit == shared[0].Unit ||
			p.Family == ontology.Count && (p.qualified || shared[0].qualified || p.Type.IRI != shared[0].Type.IRI)
		if len(shared) > 1 || distinct || !sameQuantity(p, shared[0]) {
			return
		}
		repeated = append(repeated, p)
	}
	for _, p := range repeated {
		p.Restated, p.repeats = true, true
	}
}

// settleTotals lets "Total: 5 m" stand for its family. A total in brackets, or one of several
// in a family, may be that of just one group, so it must add up to count as the record's.
func settleTotals(all []*statement, settled *ledger) {
	var candidates, uncommitted []*phrase
	for _, s := range all {
		for _, p := range s.phrases {
			if p.counts() && !p.Restated && p.notes.has(roleTotal) && s.Coverage != loader.Part {
				candidates = append(candidates, p)
			} else {
				uncommitted = append(uncommitted, p)
			}
		}
	}
	if len(candidates) == 0 {
		return
	}
	var claimed, others ledger
	claimed.add(candidates)
	others.add(uncommitted)
	for _, p := range candidates {
		only := compare([]*phrase{p}, []*phrase{claimed.covering(p)}) == 0
		rest := others.covering(p)
		addsUp := rest != nil && compare([]*phrase{p}, []*phrase{rest}) == 0
		overall := p.parent() == nil && p.previous == nil || p.parent() == nil && p.separator != noSeparator && p.separator != commaSeparator
		if p.total = addsUp || only && (overall || p.parent() == nil && (rest == nil || compare([]*phrase{p}, []*phrase{rest}) > 0)); p.total {
			settled.cover([]*phrase{p}, true)
			settled.add([]*phrase{p})
		}
	}
}

// isAdditional is true of the last boxes in "5 m and 2 boxes" and in "5 m (40 boxes), 2 flat boxes".
func isAdditional(count *phrase) bool {
	figure := count.previous
	return figure != nil && figure.Unit != nil &&
		(count.separator == andSeparator || figure.glossed && count.Family == ontology.Count && count.Type.Form == containerForm)
}

// coverBracketed lets a record's overall figure stand for those in brackets after counts:
// "29.5 linear feet" and "19,417 items (12 linear feet)" are 29.5 feet.
func coverBracketed(phrases []*phrase) {
	if !slices.ContainsFunc(phrases, (*phrase).inBrackets) {
		return
	}
	var overall ledger
	var before, after []*phrase
	for _, p := range phrases {
		switch {
		case p.Unit == nil || p.Restated:
		case p.group == nil && p.Type == p.Unit.Type && !p.qualified && p.separator != andSeparator:
			overall.add([]*phrase{p})
		case !p.inBrackets() || p.parent() == nil || isAdditional(p.parent()):
		case overall.covering(p) != nil:
			after = append(after, p)
		default:
			before = append(before, p)
		}
	}
	// Brackets that come first are parts of the later figure only if they fit into it.
	var bracketed ledger
	bracketed.add(before)
	for _, p := range before {
		if figure := overall.covering(p); figure != nil && compare([]*phrase{bracketed.covering(p)}, []*phrase{figure}) <= 0 {
			after = append(after, p)
		}
	}
	overall.cover(after, false)
}
