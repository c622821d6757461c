package aspace

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
)

var linkedTypes = []string{
	"agent_person", "agent_family", "agent_corporate_entity", "subject", "repository", "top_container", "location", "digital_object",
}

// link leads to a linked object, which it holds only if the API was asked to resolve it.
type link struct {
	Ref      string  `json:"ref"`
	Resolved *linked `json:"_resolved"`
	// Role and Relator are an agent's, and Status a location's.
	Role    string `json:"role"`
	Relator value  `json:"relator"`
	Status  string `json:"status"`
}

// linked holds the fields of all the linkedTypes.
type linked struct {
	marks
	URI   value `json:"uri"`
	Title value `json:"title"`
	// Name is a repository's.
	Name value `json:"name"`

	DisplayName   name        `json:"display_name"`
	Names         []name      `json:"names"`
	Notes         []note      `json:"notes"`
	Existence     []existence `json:"dates_of_existence"`
	RelatedAgents []link      `json:"related_agents"`
	Roles         values      `json:"linked_agent_roles"`
	User          value       `json:"is_user"`
	Identifiers   []struct {
		ID     value `json:"record_identifier"`
		Source value `json:"source"`
	} `json:"agent_record_identifiers"`

	AuthorityID value `json:"authority_id"`
	Source      value `json:"source"`
	Terms       []struct {
		Type string `json:"term_type"`
	} `json:"terms"`

	ContainerType value  `json:"type"`
	Indicator     value  `json:"indicator"`
	Locations     []link `json:"container_locations"`

	ObjectID     value         `json:"digital_object_id"`
	FileVersions []fileVersion `json:"file_versions"`

	unread []string
}

type fileVersion struct {
	marks
	URI     value `json:"file_uri"`
	Caption value `json:"caption"`
}

type instance struct {
	DigitalObject link `json:"digital_object"`
	SubContainer  struct {
		Top link `json:"top_container"`
		containers
	} `json:"sub_container"`
	// Container is the form before version 1.5.
	Container containers `json:"container"`
}

type containers struct {
	Type1      value `json:"type_1"`
	Indicator1 value `json:"indicator_1"`
	Type2      value `json:"type_2"`
	Indicator2 value `json:"indicator_2"`
	Type3      value `json:"type_3"`
	Indicator3 value `json:"indicator_3"`
}

var headingKinds = map[string]loader.HeadingKind{
	"geographic": loader.PlaceHeading, "genre_form": loader.GenreHeading, "function": loader.FunctionHeading,
}

func (s *survey) addSubjects(m *model, record *loader.Record) {
	for _, to := range m.Subjects {
		subject := s.follow(to, "subjects", record)
		if subject == nil {
			continue
		}
		kind, authority := loader.SubjectHeading, authorityOf(subject.AuthorityID, subject.Source)
		if len(subject.Terms) > 0 {
			kind = headingKinds[subject.Terms[0].Type]
		}
		target := record
		if subject.deny() {
			target = field.Private(record)
		}
		if field.AddHeading(target, kind, line(subject.Title), authority); kind == loader.FunctionHeading {
			field.AddHeading(target, loader.SubjectHeading, line(subject.Title), authority)
		}
	}
}

func authorityOf(id, source value) loader.Authority {
	if id == "" {
		return loader.Authority{}
	}
	return loader.Authority{ID: string(id), Scheme: string(source)}
}

func (s *survey) addInstances(m *model, record *loader.Record) {
	for _, one := range m.Instances {
		if object := s.follow(one.DigitalObject, "digital_object", record); object != nil {
			addDigitalObject(object, record, object.withhold() || s.unpublished[one.DigitalObject.Ref] || s.isInUnpublishedRepository(one.DigitalObject.Ref))
		}
		var held loader.Copy
		inner, top := cmp.Or(one.SubContainer.containers, one.Container), s.follow(one.SubContainer.Top, "top_container", record)
		if top != nil {
			inner.Type1, inner.Indicator1, held.Location = top.ContainerType, top.Indicator, s.location(top)
		}
		if inner.Indicator1 == "" {
			continue // A folder's number means nothing without its box.
		}
		for _, container := range [][2]value{{inner.Type1, inner.Indicator1}, {inner.Type2, inner.Indicator2}, {inner.Type3, inner.Indicator3}} {
			if container[1] != "" {
				held.Containers = append(held.Containers, loader.Container{Type: code(container[0]), Label: line(container[1])})
			}
		}
		// ArchivesSpace shows the public a box's number, and only staff its shelf.
		if held.Location != "" {
			field.Private(record).Copies = append(field.Private(record).Copies, held)
		}
		if held.Location == "" || s.options.PublicOnly {
			record.Copies = append(record.Copies, loader.Copy{Containers: held.Containers})
		}
	}
}

func (s *survey) location(container *linked) string {
	for _, to := range container.Locations {
		if place := s.resolve(to); place != nil && to.Status != "previous" {
			return line(place.Title)
		}
	}
	return ""
}

func addDigitalObject(object *linked, record *loader.Record, withheld bool) {
	versions := object.FileVersions
	if len(versions) == 0 && text.IsAddress(string(object.ObjectID)) {
		versions = []fileVersion{{URI: object.ObjectID}}
	}
	marksPublic := slices.ContainsFunc(versions, func(version fileVersion) bool { return version.Publish == "true" })
	for _, version := range versions {
		target := record
		if withheld || version.withhold() || marksPublic && version.Publish == "" {
			target = field.Hidden(record)
		}
		field.AddLink(&target.DigitalObjects, string(version.URI), line(cmp.Or(version.Caption, object.Title)))
	}
}
