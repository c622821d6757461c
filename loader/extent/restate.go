package extent

import (
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/ontology"
)

// This file finds the restatements within one statement. record.go finds those between statements.

func markRestatements(phrases []*phrase) {
	restating := map[*group][]*phrase{}
	var groups []*group
	for i, p := range phrases {
		if g := restatingGroup(p); g != nil {
			p.Restated, p.restatesOwn = true, true
			if restating[g] == nil {
				groups = append(groups, g)
			}
			restating[g] = append(restating[g], p)
		} else if p.counts() && (convertsPrevious(p) || translates(p, phrases[:i])) {
			p.Restated, p.restatesOwn = true, true
		}
	}
	for _, g := range groups {
		checkGroup(g, restating[g], phrases)
	}
}

// restatingGroup returns the innermost group by which a phrase says again what an earlier one has said.
func restatingGroup(p *phrase) *group {
	for g := p.group; g != nil && g.link != additionLink; g = g.outer {
		if slices.ContainsFunc(g.elaborated, p.overlaps) {
			return g
		}
	}
	return nil
}

// convertsPrevious finds "1 m / 3.3 ft" and "1 m, 3.3 ft".
func convertsPrevious(p *phrase) bool {
	for before := p.previous; before != nil && p.separator != andSeparator; before = before.previous {
		if p.overlaps(before) {
			return p.Unit != before.Unit && sameQuantity(p, before)
		}
	}
	return false
}

// translates finds the second half of a bilingual statement: "3 boxes / 3 boîtes".
func translates(p *phrase, earlier []*phrase) bool {
	return p.separator == slashSeparator && slices.ContainsFunc(earlier, func(before *phrase) bool {
		return p.overlaps(before) && p.Type.IRI == before.Type.IRI && sameQuantity(p, before)
	})
}

// sameQuantity reports whether two phrases of one family could be one fact, written twice.
func sameQuantity(a, b *phrase) bool {
	if a.Unit != nil && a.Type != a.Unit.Type && b.Type != b.Unit.Type && a.Type != b.Type {
		return false
	}
	if a.Unit == b.Unit || a.Unit.Type == b.Unit.Type {
		return a.amount().Cmp(b.amount()) == 0
	}
	// To say that two figures are one, they must be close as well as within rounding.
	return compare([]*phrase{a}, []*phrase{b}) == 0 && magnitude(difference(a.amount(), b.amount())).Cmp(product(a.amount(), tenth)) <= 0
}

var tenth = apd.New(1, -1)

func magnitude(x *apd.Decimal) *apd.Decimal { return new(apd.Decimal).Abs(x) }

// compare returns the sign of the first sum less the second, or 0 if rounding could explain the difference.
func compare(these, those []*phrase) int {
	gap, slack := zero, zero
	for _, p := range these {
		gap, slack = sum(gap, p.amount()), sum(slack, p.leeway())
	}
	for _, p := range those {
		gap, slack = difference(gap, p.amount()), sum(slack, p.leeway())
	}
	if gap.IsZero() || magnitude(gap).Cmp(slack) < 0 {
		return 0
	}
	return gap.Sign()
}

// leeway is a phrase's slack, widened for an approximation, and for bytes, where a kilobyte may have been 1,024.
func (p *phrase) leeway() *apd.Decimal {
	switch {
	case p.Approximate:
		return sum(p.slack, product(p.amount(), tenth))
	case p.Family == ontology.Bytes:
		return sum(p.slack, product(p.amount(), apd.New(5, -2)))
	}
	return p.slack
}

// checkGroup compares what a group says again, family by family, with what it elaborates.
func checkGroup(g *group, restated, all []*phrase) {
	for len(restated) > 0 {
		original := g.elaborated[slices.IndexFunc(g.elaborated, restated[0].overlaps)]
		again := matching(restated, original.overlaps)
		restated = matching(restated, func(p *phrase) bool { return !original.overlaps(p) })
		if g.link == inLink || g.link == ofLink {
			continue
		}
		originals := matching(g.elaborated, func(p *phrase) bool { return p.group == original.group && again[0].overlaps(p) })
		earlier := all[:slices.Index(all, again[0])]
		everything := matching(earlier, func(p *phrase) bool { return !p.Restated && again[0].overlaps(p) })
		if compare(again, everything) != 0 {
			checkAgainst(again, originals, g.link != includingLink && isComplete(again, g.members, original))
		}
	}
}

// isComplete reports whether restating phrases claim to cover all of the original, not just a part of it.
func isComplete(again, beside []*phrase, original *phrase) bool {
	if len(again) == 1 {
		return !again[0].qualified && (again[0].Family != ontology.Count || again[0].Type == original.Type && len(beside) == 1)
	}
	return original.Family != ontology.Count || !slices.ContainsFunc(beside, func(p *phrase) bool {
		return p.Family == ontology.Count && !original.overlaps(p) || p.Omission == Unread
	})
}

// checkAgainst marks restating phrases that exceed the originals, or that claim all and fall short.
func checkAgainst(again, originals []*phrase, complete bool) {
	if sign := compare(again, originals); sign > 0 || sign < 0 && complete {
		for _, p := range again {
			p.Disagrees = true
		}
	}
}

func matching(phrases []*phrase, keep func(*phrase) bool) []*phrase {
	var kept []*phrase
	for _, p := range phrases {
		if keep(p) {
			kept = append(kept, p)
		}
	}
	return kept
}
