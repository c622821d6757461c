package extent

import "github.com/ricograph/ricograph/ontology"

// family names a set of measures that add up. For a count it includes the type.
type family struct {
	kind    ontology.Family
	counted string
}

// ledger sums the phrases that stand, by family, so that a record with many
// statements is not compared statement by statement.
type ledger struct {
	own map[family]*phrase
	// beneath sums, for each counted type, its own counts and those of narrower types.
	beneath map[family]*phrase
}

func (l *ledger) add(phrases []*phrase) {
	for _, p := range phrases {
		if !p.counts() || p.Restated {
			continue
		}
		if l.own == nil {
			l.own, l.beneath = map[family]*phrase{}, map[family]*phrase{}
		}
		for i, f := range familiesOf(p) {
			if i == 0 {
				l.own[f] = added(l.own[f], p)
			}
			l.beneath[f] = added(l.beneath[f], p)
		}
	}
}

// familiesOf returns a phrase's family and then, for a count, those of its broader types.
func familiesOf(p *phrase) []family {
	if p.Family != ontology.Count {
		return []family{{kind: p.Family}}
	}
	var families []family
	for t := p.Type; t != nil; t = t.Broader {
		families = append(families, family{ontology.Count, t.IRI})
	}
	return families
}

// added returns a phrase that stands for the sum of two. The first may be nil.
func added(total, p *phrase) *phrase {
	amount, slack := p.amount(), p.slack
	approximate := p.Approximate
	if total != nil {
		amount, slack, approximate = sum(total.Quantity, amount), sum(total.slack, slack), approximate || total.Approximate
	}
	return &phrase{Measure: Measure{Family: p.Family, Type: p.Type, Quantity: amount, Approximate: approximate}, slack: slack}
}

// covering returns the sum that already speaks for a phrase's family, or nil.
func (l *ledger) covering(p *phrase) *phrase {
	families := familiesOf(p)
	for i := len(families) - 1; i > 0; i-- {
		if l.own[families[i]] != nil {
			return l.beneath[families[i]]
		}
	}
	return l.beneath[families[0]]
}

// cover marks the phrases whose families the ledger has. With complete, they are held to
// its sums; without, they only may not exceed them.
func (l *ledger) cover(phrases []*phrase, complete bool) {
	if l.own == nil {
		return
	}
	again := map[*phrase][]*phrase{}
	for _, p := range phrases {
		if !p.counts() || p.Restated {
			continue
		}
		if original := l.covering(p); original != nil {
			p.Restated = true
			again[original] = append(again[original], p)
		}
	}
	for original, restating := range again {
		checkAgainst(restating, []*phrase{original}, complete && isComplete(restating, phrases, original))
	}
}
