package extent

import (
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

// estimate gives a record that states no shelf length its one estimate: from its
// cubic volume if it has one, and otherwise from its containers.
func estimate(all, primaries []*statement) {
	var volumes []*phrase
	for _, s := range all {
		for _, p := range s.phrases {
			if p.Family == ontology.ShelfLength {
				return
			}
			if p.Family == ontology.Volume && !p.Restated {
				volumes = append(volumes, p)
			}
		}
	}
	chosen := volumes
	if len(volumes) == 0 {
		chosen = shelvedContainers(primaries)
	}
	for _, p := range chosen {
		p.EstimatedMetres = tidied(product(p.Quantity, metresEach(p)), p.number)
	}
}

// metresEach returns the estimate for one of what a phrase counts, or nil if there is none.
func metresEach(p *phrase) *apd.Decimal {
	if p.Unit != nil {
		return p.Unit.Type.MetresEach
	}
	return metresOfOne(p.Type)
}

func metresOfOne(t *ontology.ExtentType) *apd.Decimal {
	for ; t != nil; t = t.Broader {
		if t.MetresEach != nil {
			return t.MetresEach
		}
	}
	return nil
}

// shelvedContainers takes the containers of a whole statement, or else those of all statements.
// A gloss counts only where its statement has none.
func shelvedContainers(primaries []*statement) []*phrase {
	var all []*phrase
	for _, s := range primaries {
		containers := outermostContainers(s.phrases)
		for _, gloss := range s.glosses {
			if len(containers) == 0 {
				containers = outermostContainers(gloss.phrases)
			}
		}
		if totals := matching(containers, func(p *phrase) bool { return p.total }); len(totals) > 0 {
			return totals
		}
		if len(containers) > 0 && s.Coverage == loader.Whole {
			return containers
		}
		all = append(all, containers...)
	}
	return all
}

// outermostContainers leaves out the bundles of "2 boxes (10 bundles)" and of "10 bundles in 2 boxes".
func outermostContainers(phrases []*phrase) []*phrase {
	containers := matching(phrases, func(p *phrase) bool { return p.Family == ontology.Count && !p.Restated && metresEach(p) != nil })
	held := map[*phrase]bool{}
	for _, p := range containers {
		for g := p.group; g != nil && g.link != additionLink; g = g.outer {
			if !slices.Contains(containers, g.parent) {
				continue
			}
			if g.link == inLink {
				held[g.parent] = true
			} else {
				held[p] = true
			}
		}
	}
	return matching(containers, func(p *phrase) bool { return !held[p] })
}
