package mapping

import (
	"reflect"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/ontology/words"
)

// This file is the one gate between a reader's record and the mapping. It takes
// a private part whole, so a field added to the model is covered as it stands.

var statusMeaning = words.Lookup("status")

// standing is whether a record may be shown.
type standing struct {
	// serial is the same in every reading of a source.
	serial int32
	// marked is set by the record's own rows, and internal also by a record above.
	marked, internal bool
}

// judge takes a no from any row with the record's id, earlier or later, and from any record above.
func (m *Mapper) judge(record *loader.Record, parent, namesake *node) standing {
	m.serial++
	marked := m.saysInternal(record) || m.hindsight.internal[m.serial] || namesake != nil && namesake.marked
	if marked && namesake != nil && !namesake.marked {
		m.hindsight.internal[namesake.serial] = true
	}
	return standing{serial: m.serial, marked: marked, internal: marked || parent != nil && parent.internal}
}

// judgeAgain hears a later row. Its no comes too late for what is mapped, and takes another reading.
func (m *Mapper) judgeAgain(record *loader.Record, placed *node) {
	if m.saysInternal(record) && !placed.internal {
		m.hindsight.internal[placed.serial] = true
	}
}

// saysInternal reports whether a record's own marks keep it from the public.
// A status does unless it is known, or declared, to mean public.
func (m *Mapper) saysInternal(record *loader.Record) bool {
	internal := record.Internal
	for _, written := range record.Statuses {
		written = strings.TrimSpace(written)
		if slices.ContainsFunc(m.options.PublicStatuses, func(declared string) bool { return strings.EqualFold(declared, written) }) {
			continue
		}
		meaning := statusMeaning(written)
		if meaning == "" || strings.Contains(written, "?") {
			meaning = ""
			m.summary.UnknownStatuses.add(written)
		}
		internal = internal || meaning != "public"
	}
	return internal
}

// admit returns as much of a record as may be mapped, or nil for none of it.
func (m *Mapper) admit(record *loader.Record, internal bool) *loader.Record {
	if internal && m.options.PublicOnly {
		m.rememberWithheld(record.Agent)
		return nil
	}
	if record = m.withoutWithheldAgents(withoutStaffLinks(record)); record.Private != nil || record.Hidden != nil {
		before := m.summary.WithheldParts
		record = m.withParts(record, internal)
		m.summary.WithheldParts = min(m.summary.WithheldParts, before+1) // It counts records.
	}
	for _, name := range record.Unkept {
		m.summary.Unkept.add(name)
	}
	return record
}

// withoutStaffLinks makes private the links whose labels say so. A link that bears its record's title has no label.
func withoutStaffLinks(record *loader.Record) *loader.Record {
	forStaff := func(link loader.Link) bool { return link.Title != record.Title && field.LinkForStaff(link.Title) }
	if !slices.ContainsFunc(record.DigitalObjects, forStaff) && !slices.ContainsFunc(record.Related, forStaff) {
		return record
	}
	public := *record
	public.Private = &loader.Record{Position: record.Position, Private: record.Private}
	public.DigitalObjects, public.Private.DigitalObjects = divide(record.DigitalObjects, forStaff)
	public.Related, public.Private.Related = divide(record.Related, forStaff)
	return &public
}

// rememberWithheld notes how other authority records, earlier or later, may refer to an agent.
func (m *Mapper) rememberWithheld(agent *loader.AuthorityRecord) {
	if agent == nil {
		return
	}
	for _, name := range append([]string{agent.Name, agent.Authority.ID}, agent.OtherNames...) {
		if name != "" {
			m.hindsight.withheldAgents[strings.Clone(name)] = true
		}
	}
}

// withoutWithheldAgents drops an agent's relations to those whose own records are withheld.
func (m *Mapper) withoutWithheldAgents(record *loader.Record) *loader.Record {
	if record.Agent == nil || len(m.hindsight.withheldAgents) == 0 {
		return record
	}
	public, agent := *record, *record.Agent
	public.Agent = &agent
	agent.Relations, _ = divide(agent.Relations, func(other loader.Agent) bool {
		return m.hindsight.withheldAgents[other.Name] || m.hindsight.withheldAgents[other.Authority.ID]
	})
	return &public
}

func divide[Value any](values []Value, isPrivate func(Value) bool) (public, private []Value) {
	for _, value := range values {
		if isPrivate(value) {
			private = append(private, value)
		} else {
			public = append(public, value)
		}
	}
	return public, private
}

// withParts returns a copy of a record that has taken in the private fields it may show, and lost the rest.
func (m *Mapper) withParts(record *loader.Record, internal bool) *loader.Record {
	whole := *record
	whole.Private, whole.Hidden = nil, nil
	take := func(part *loader.Record, allowed bool) {
		switch {
		case part == nil || reflect.ValueOf(*part).IsZero():
		case allowed:
			merge(&whole, m.withParts(part, internal))
			m.holdsInternal(record.Position)
		default:
			m.summary.WithheldParts++
			if len(part.Extents) > 0 && !m.options.PublicOnly {
				m.options.Warn(record.Position, "an extent that is marked internal, in a record that is not, is in no total")
			}
		}
	}
	take(record.Private, !m.options.PublicOnly)
	take(record.Hidden, internal)
	return &whole
}

// merge appends a part's lists to the whole's, and fills the fields that the whole lacks.
func merge(whole, part *loader.Record) {
	to, from := reflect.ValueOf(whole).Elem(), reflect.ValueOf(part).Elem()
	for i := range to.NumField() {
		switch held := to.Field(i); {
		case held.IsZero():
			held.Set(from.Field(i))
		case held.Kind() == reflect.Slice:
			held.Set(reflect.AppendSlice(held.Slice3(0, held.Len(), held.Len()), from.Field(i)))
		}
	}
}

// holdsInternal marks a file as the origin of something that PublicOnly would have left out.
func (m *Mapper) holdsInternal(at loader.Position) {
	if at.File != "" {
		m.once(m.inputFile(at), terms.Internal, terms.True)
	}
}
