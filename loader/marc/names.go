package marc

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
)

func addContributor(record *loader.Record, from *dataField) {
	switch agent := agentIn(from); {
	case from.tag < "700":
		// A main entry is a creator, whatever else it is.
		given := roles(from)
		if field.AddContributor(record, agent, given...); len(record.Creators) == 0 && !slices.ContainsFunc(given, field.IsDonor) {
			field.AddContributor(record, agent)
		}
	case from.text("t") == "", slices.ContainsFunc(roles(from), field.IsDonor):
		field.AddContributor(record, agent, roles(from)...)
	default:
		field.Add(&record.Notes, field.Labelled("Related work", field.Join(". ", agent.Name, from.phrase("t"))))
	}
}

func addUncontrolledName(record *loader.Record, from *dataField) {
	field.AddUntyped(record, loader.Agent{Name: from.phrase("a"), Authority: authorityIn(from)}, roles(from)...)
}

// addPlace reads a place that is named from the country down.
func addPlace(record *loader.Record, from *dataField) {
	levels := from.values("abcdfgh")
	for index, level := range levels {
		levels[index] = trimPunctuation(level)
	}
	field.AddHeading(record, loader.PlaceHeading, field.Join(field.Subdivision, levels...), authorityIn(from))
}

func addName(record *loader.Record, from *dataField) {
	agent := agentIn(from)
	if slices.ContainsFunc(roles(from), field.IsDonor) {
		record = field.Private(record)
	}
	// The id is that of the whole heading.
	if agent.Authority.ID != "" && from.text("tvxyz") != "" {
		name := field.Join(field.Subdivision, append([]string{agent.Name, from.phrase("t")}, subdivisions(from)...)...)
		field.AddHeading(record, loader.SubjectHeading, name, authorityIn(from))
		agent.Authority = loader.Authority{}
	}
	field.AddName(record, agent)
}

func addPublisher(record *loader.Record, from *dataField) {
	if !isPublication(from) {
		return
	}
	for _, name := range from.values("b") {
		if name = trimPunctuation(name); name != "" && !strings.Contains(name, "s.n.") && !strings.Contains(name, "not identified") {
			field.Add(&record.Contributors, loader.Agent{Name: name, Role: "publisher"})
		}
	}
}

func isPublication(imprint *dataField) bool {
	return imprint.tag == "260" || imprint.indicators[1] == '1'
}

func agentIn(from *dataField) loader.Agent {
	agent := loader.Agent{Kind: loader.AgentCorporateBody}
	switch from.tag[1:] {
	case "00":
		if agent.Name, agent.Kind = from.phrase("abcdq"), loader.AgentPerson; from.indicators[0] == '3' {
			agent.Kind = loader.AgentFamily
		}
	case "11":
		agent.Name = from.phrase("acdenq")
	default:
		agent.Name = from.phrase("abcdn")
	}
	agent.Authority = authorityIn(from)
	return agent
}

// authorityIn prefers, of the ids in $0 and $1, the first that is an address.
func authorityIn(from *dataField) loader.Authority {
	ids := from.values("01")
	if len(ids) == 0 {
		return loader.Authority{}
	}
	id := ids[max(0, slices.IndexFunc(ids, func(id string) bool { return strings.Contains(id, "://") }))]
	authority := loader.Authority{ID: strings.Trim(strings.TrimPrefix(id, "(uri)"), ". "), Scheme: from.phrase("2")}
	if authority.Scheme == "" && from.tag[0] == '6' && from.indicators[1] == '0' {
		authority.Scheme = "lcsh"
	}
	return authority
}

func roles(from *dataField) []string {
	if from.tag[1:] == "11" {
		return from.values("j4")
	}
	return from.values("e4")
}

func headingOf(kinds ...loader.HeadingKind) fieldReader {
	return func(record *loader.Record, from *dataField) {
		for _, kind := range kinds {
			field.AddHeading(record, kind, heading(from), authorityIn(from))
		}
	}
}

// mainTermOf reads $a alone. The whole heading is a subject if it has one of some subdivisions, or an id of its own.
func mainTermOf(kind loader.HeadingKind, topical string) fieldReader {
	return func(record *loader.Record, from *dataField) {
		if from.text("vxyz") == "" {
			field.AddHeading(record, kind, from.phrase("a"), authorityIn(from))
			return
		}
		field.Add(field.Headings(record, kind), from.phrase("a"))
		if from.text(topical+"01") != "" {
			field.AddHeading(record, loader.SubjectHeading, heading(from), authorityIn(from))
		}
	}
}

func heading(from *dataField) string {
	return field.Join(field.Subdivision, append([]string{from.phrase("abcdklnp")}, subdivisions(from)...)...)
}

func subdivisions(from *dataField) []string {
	parts := from.values("vxyz")
	for index, part := range parts {
		parts[index] = trimPunctuation(part)
	}
	return parts
}
