package ead

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

const (
	// maxNamedContainers bounds those that are remembered in case a later unit names one as a parent.
	maxNamedContainers = 100_000
	// maxContainerDepth is how many containers may be inside each other. One more starts afresh.
	maxContainerDepth = 8
)

type container struct {
	loader.Container
	id, parent string
}

func (a *findingAid) readContainer(current *unit, element *xmlstream.Node) {
	found := container{id: element.Attribute("id"), Container: loader.Container{Type: typeOf(element), Label: a.line(element)}}
	found.parent, _, _ = strings.Cut(element.Attribute("parent"), " ")
	if found.Type == "" {
		found.Type = strings.TrimRight(element.Attribute("label"), ": ")
	}
	if current.fields(); found.Label != "" {
		current.containers = append(current.containers, found)
	}
}

func (a *findingAid) readLocation(current *unit, element *xmlstream.Node) {
	current.fields()
	field.Add(&current.locations, a.line(element))
}

// addCopies makes a copy of each innermost container. One location is that of them all.
func (a *findingAid) addCopies(current *unit) {
	record := current.record
	first := len(record.Copies)
	for _, chain := range a.nest(current) {
		record.Copies = append(record.Copies, loader.Copy{Containers: chain})
	}
	copies := record.Copies[first:]
	for index, location := range current.locations {
		switch {
		case len(current.locations) == len(copies):
			copies[index].Location = location
		case len(current.locations) == 1 && len(copies) > 0:
			for index := range copies {
				copies[index].Location = location
			}
		default:
			record.Copies = append(record.Copies, loader.Copy{Location: location})
		}
	}
}

// nest returns each innermost container with those that it is in. Where none names a parent,
// each is in the one before, until a type comes again: box 1, folder 2, folder 3, box 2.
func (a *findingAid) nest(current *unit) (chains [][]loader.Container) {
	linked := slices.ContainsFunc(current.containers, func(one container) bool { return one.parent != "" })
	// own has the unit's containers by id, and the place in chains of each.
	type placed struct {
		chain []loader.Container
		index int
	}
	var own map[string]placed
	if linked {
		own = map[string]placed{}
	}
	for _, next := range current.containers {
		outer := placed{index: -1}
		if found, isOwn := own[next.parent]; isOwn && next.parent != "" {
			outer = found
		} else if linked {
			outer.chain = a.containers[next.parent]
		} else if last := len(chains) - 1; last >= 0 {
			repeated := slices.IndexFunc(chains[last], func(one loader.Container) bool { return strings.EqualFold(one.Type, next.Type) })
			if outer = (placed{chains[last], last}); repeated >= 0 {
				outer.chain = outer.chain[:repeated]
			}
		}
		if len(outer.chain) == maxContainerDepth {
			outer = placed{index: -1}
		}
		inner := placed{append(slices.Clip(outer.chain), next.Container), outer.index}
		if outer.index >= 0 && len(chains[outer.index]) == len(outer.chain) {
			chains[inner.index] = inner.chain
		} else {
			inner.index, chains = len(chains), append(chains, inner.chain)
		}
		if linked {
			own[next.id] = inner
		}
		a.remember(current, next.id, inner.chain)
	}
	return chains
}

func (a *findingAid) remember(current *unit, id string, chain []loader.Container) {
	if id == "" || current.audience != xmlrecords.Public || len(a.containers) == maxNamedContainers {
		return
	}
	if a.containers == nil {
		a.containers = map[string][]loader.Container{}
	}
	a.containers[id] = chain
}
