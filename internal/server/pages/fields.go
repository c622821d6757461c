package pages

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
)

type field struct {
	Label  string
	Values []cell
}

// panel is some fields under a heading.
type panel struct {
	Heading string
	Fields  []field
}

type knownField struct {
	property rdf.Term
	label    string
}

// knownPanels give the fields their order and their names. A property that is in none joins the first.
var knownPanels = []struct {
	heading string
	fields  []knownField
}{
	{"Description", []knownField{
		{terms.Title, "Title"}, {terms.Name, "Names"}, {terms.AltLabel, "Other names"}, {terms.DescribesOrDescribed, "Describes"}, {terms.ContainerOf, "Part of"},
		{terms.HasCreator, "Creator"}, {terms.HasAuthor, "Author"}, {terms.HasSender, "Sender"}, {terms.HasAddressee, "Addressee"},
		{terms.HasCollector, "Collector"}, {terms.HasAccumulator, "Accumulator"}, {terms.HasPublisher, "Publisher"},
		{terms.HasOrHadOwner, "Owner"}, {terms.HasOrHadIntellectualPropertyRightsHolder, "Rights holder"}, {terms.HasOrHadHolder, "Held by"},
		{terms.BeginningDate, "Begins"}, {terms.EndDate, "Ends"}, {terms.MostMembersWithCreationDate, "Mostly"}, {terms.PublicationDate, "Published"},
		{terms.ScopeAndContent, "Scope and content"}, {terms.History, "History"}, {terms.RecordResourceStructure, "Arrangement"},
		{terms.Accruals, "Accruals"}, {terms.ConditionsOfAccess, "Access"}, {terms.ConditionsOfUse, "Use"},
		{terms.HasOrHadLanguage, "Language"}, {terms.HasOrHadSomeMembersWithLanguage, "Languages"}, {terms.Note, "Notes"}, {terms.Gone, "Not held"},
	}},
	{"Access points", []knownField{
		{terms.HasOrHadSubject, "Subjects"}, {terms.IsAssociatedWithPlace, "Places"}, {terms.IsAgentAssociatedWithPlace, "Places"},
		{terms.Documents, "Activities"}, {terms.PerformsOrPerformed, "Activities"},
		{terms.HasDocumentaryFormType, "Form"}, {terms.HasOrHadSomeMembersWithDocumentaryFormType, "Forms"},
		{terms.HasContentOfType, "Content"}, {terms.HasOrHadSomeMembersWithContentType, "Content"},
	}},
	{"Relations and links", []knownField{
		{terms.SameAs, "Authority records"},
		{terms.HasOrHadSpouse, "Spouse"}, {terms.IsChildOf, "Child of"}, {terms.HasChild, "Parent of"}, {terms.HasSibling, "Sibling"},
		{terms.HasFamilyAssociationWith, "Family"}, {terms.IsOrWasSubordinateTo, "Subordinate to"}, {terms.HasOrHadSubordinate, "Superior to"},
		{terms.IsSuccessorOf, "Successor of"}, {terms.HasSuccessor, "Succeeded by"}, {terms.IsAgentAssociatedWithAgent, "Associated with"},
		{terms.IsCreatorOf, "Creator of"}, {terms.IsOrWasSubjectOf, "Subject of"},
		{terms.IsRecordResourceAssociatedWithRecordResource, "Related material"}, {terms.IsRelatedTo, "Related to"}, {terms.SeeAlso, "See also"},
	}},
}

// pointers are the properties whose values are often addresses elsewhere.
var pointers = []rdf.Term{
	terms.SameAs, terms.SeeAlso, terms.IsRecordResourceAssociatedWithRecordResource, terms.IsRelatedTo, terms.IsCreatorOf, terms.IsOrWasSubjectOf,
}

// The properties that a page has a place for outside its fields: that of any thing, and that of a record.
var (
	shownInHeading = []rdf.Term{terms.Identifier, terms.Date, terms.Internal, terms.HasOrHadAnalogueInstantiation, terms.HasOrHadDigitalInstantiation}
	shownOfRecord  = []rdf.Term{
		terms.Type, terms.HasRecordSetType, terms.RecordResourceExtent, terms.HasExtent, terms.RankInSequence,
		terms.OriginalTitle, terms.MatchKey, terms.File, terms.Position, replacedBy, excludedBy, confirmedBy,
	}
)

// labelOf names a property as its field does.
func labelOf(property rdf.Term) string {
	for _, known := range knownPanels {
		if at := slices.IndexFunc(known.fields, func(field knownField) bool { return field.property == property }); at >= 0 {
			return known.fields[at].label
		}
	}
	return cmp.Or(wordsOf(property.Value), property.Value)
}

// unshown is what a page's heading, trail and other panels leave to its fields.
func unshown(own facts) facts {
	rest, shown := maps.Clone(own), shownInHeading
	if own.recordClass() != "" {
		shown = slices.Concat(shown, shownOfRecord)
	}
	// The heading has one class and one name, and the trail one parent.
	classes := slices.DeleteFunc(slices.Clone(own[terms.Type]), func(class rdf.Term) bool { return class == terms.Agent })
	maps.DeleteFunc(rest, func(property rdf.Term, values []rdf.Term) bool {
		switch {
		case slices.Contains(shown, property):
			return true
		case property == terms.Type:
			return len(classes) <= 1
		case property == terms.IsDirectlyIncludedIn || property == terms.IsDirectConstituentOf:
			return own.recordClass() != "" && len(own.parents()) == 1
		}
		return len(values) == 1 && (property == terms.Title || property == terms.Name && !own.has(terms.Title))
	})
	return rest
}

func panelsOf(own facts, d directory) []panel {
	rest, panels := unshown(own), make([]panel, len(knownPanels))
	// Some text is both a note and the value of a property that says more.
	rest[terms.Note] = slices.DeleteFunc(slices.Clone(rest[terms.Note]), func(note rdf.Term) bool {
		for property, values := range rest {
			if property != terms.Note && slices.Contains(values, note) {
				return true
			}
		}
		return false
	})
	add := func(to *panel, property rdf.Term) {
		made, show := field{Label: labelOf(property)}, d.cell
		if slices.Contains(pointers, property) {
			show = d.reference
		}
		for _, value := range rest[property] {
			made.Values = append(made.Values, show(value))
		}
		if delete(rest, property); len(made.Values) > 0 {
			to.Fields = append(to.Fields, made)
		}
	}
	for i, known := range knownPanels {
		panels[i].Heading = known.heading
		for _, field := range known.fields {
			add(&panels[i], field.property)
		}
	}
	for _, property := range slices.SortedFunc(maps.Keys(rest), compareTerms) {
		add(&panels[0], property)
	}
	return slices.DeleteFunc(panels, func(made panel) bool { return made.Fields == nil })
}
