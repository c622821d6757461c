package mapping

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
)

// longestRun is the most containers that "Boxes 1-20" may stand for. A longer run is some other kind of label.
const longestRun = 500

// containerLabel gives "Box 7" for a box labelled "7", and for one labelled "Box 7".
func containerLabel(container loader.Container) string {
	if container.Label == "" || container.Type == "" || strings.HasPrefix(strings.ToLower(container.Label), strings.ToLower(container.Type)) {
		return container.Label
	}
	initial, size := utf8.DecodeRuneInString(container.Type)
	return string(unicode.ToUpper(initial)) + container.Type[size:] + " " + container.Label
}

// singleContainers gives the boxes of "box-folder 3/12", and each box of "1-3, 7".
func singleContainers(written loader.Container) (singles []loader.Container) {
	kind, inner, isNested := strings.Cut(strings.ReplaceAll(written.Type, "/", "-"), "-")
	if isNested = isNested && strings.EqualFold(inner, "folder"); !isNested {
		kind = written.Type
	}
	for part := range strings.FieldsFuncSeq(written.Label, func(r rune) bool { return r == ',' || r == ';' }) {
		label, _, hasFolder := strings.Cut(strings.TrimSpace(part), "/")
		from, to, isRun := strings.Cut(strings.ReplaceAll(label, "–", "-"), "-")
		first, last := plainNumber(from), plainNumber(to)
		switch {
		case isNested && !hasFolder && len(singles) > 0:
			// "3/1, 4" is two folders of one box.
		case isNested && hasFolder:
			singles = append(singles, loader.Container{Type: kind, Label: label})
		case hasFolder || first == 0:
			return []loader.Container{written}
		case !isRun || isNested:
			singles = append(singles, loader.Container{Type: kind, Label: strconv.Itoa(first)})
		case last <= first || last-first+len(singles) >= longestRun:
			return []loader.Container{written}
		default:
			for number := first; number <= last; number++ {
				singles = append(singles, loader.Container{Type: kind, Label: strconv.Itoa(number)})
			}
		}
	}
	return singles
}

// plainNumber is zero for what is no number, or is padded as a code is.
func plainNumber(text string) int {
	text = strings.TrimSpace(text)
	number, err := strconv.Atoi(text)
	if err != nil || number < 0 || text[0] == '0' {
		return 0
	}
	return number
}

// addContainers links to one node for all the records of a collection that name a container, so that containers can be counted.
func (m *Mapper) addContainers(instantiation rdf.Term, held loader.Copy, placed *node) {
	location := held.Location
	if location == "" {
		location = placed.location().String()
	}
	for _, single := range singleContainers(held.Containers[0]) {
		label, kind := containerLabel(single), strings.ToLower(single.Type)
		name := segment(strings.ToLower(label))
		thing := rdf.IRI(m.options.Base + "container/" + placed.top.path.String() + "/" + name)
		m.add(instantiation, terms.InContainer, thing)
		if m.once(thing, terms.Type, terms.Container) {
			m.add(thing, terms.Identifier, rdf.String(label))
			m.add(thing, terms.ContainerOf, m.recordIRI(placed.top))
			m.addKeys(thing, terms.ContainerType, kind)
		}
		if location != "" {
			m.once(thing, terms.Location, rdf.String(location))
		}
		if kind != "" && !placed.top.sized && placed.gone == "" {
			m.listContainer(placed.top, name, kind)
		}
	}
}

// listing counts a top-level record's containers of one kind.
type listing struct {
	top   *node
	kind  spill.Text
	count int64
}

func (m *Mapper) listContainer(top *node, name, kind string) {
	container, key := top.path.String()+"/"+name, top.path.String()+"/"+kind
	if m.containers.Has(container) {
		return
	}
	m.containers.Set(container, struct{}{})
	listed, known := m.listings.Find(key)
	if !known {
		listed = listing{top: top, kind: m.texts.Keep(kind)}
	}
	listed.count++
	m.listings.Set(key, listed)
}

// finishContainers estimates each collection from the containers it lists, if nothing in it gives a length or an estimate.
func (m *Mapper) finishContainers() {
	read := map[string]extent.Measure{}
	for _, listed := range m.listings.All() {
		top, kind := listed.top, listed.kind.String()
		one, known := read[kind]
		if !known && m.options.Parser != nil {
			one = m.options.Parser.Read([]loader.Statement{{Text: "1 " + kind}}, extent.Context{Top: true})[0].Measures[0]
			read[kind] = one
		}
		var metres apd.Decimal
		if top.sized || top.gone != "" || top.single || one.EstimatedMetres == nil {
			continue
		}
		if _, err := apd.BaseContext.Mul(&metres, one.EstimatedMetres, apd.New(listed.count, 0)); err == nil {
			thing := rdf.IRI(m.options.Base + "extent/" + top.path.String() + "/listed-" + segment(kind))
			m.add(m.recordIRI(top), terms.ListedExtent, thing)
			m.add(thing, terms.Type, terms.ContainerEstimate)
			m.add(thing, terms.TextualValue, rdf.String(strconv.FormatInt(listed.count, 10)+" listed as "+kind))
			m.add(thing, terms.HasExtentType, m.extentType(one.Type))
			m.add(thing, terms.EstimatedMetres, decimal(&metres))
		}
	}
}
