package sheet

import "slices"

// Entity is what one of AtoM's other tables lists.
type Entity string

// The entities that AtoM's reader takes besides descriptions.
const (
	Accessions   Entity = "accessions"
	Deaccessions Entity = "deaccessions"
	Authorities  Entity = "authority records"
	Relations    Entity = "relations between authority records"
)

// Exported marks any other table that a database wrote, whose rows are not to be taken for totals or remarks.
const Exported Entity = "exported"

// otherEntities share enough columns with descriptions to pass for them, so each is known by a set that only it has.
var otherEntities = []struct {
	name    Entity
	columns []string
}{
	{Deaccessions, []string{"accessionNumber", "deaccessionNumber"}},
	{Deaccessions, []string{"accessionNumber", "scope", "reason"}},
	{Accessions, []string{"accessionNumber", "receivedExtentUnits"}},
	{Accessions, []string{"accessionNumber", "acquisitionDate", "sourceOfAcquisition"}},
	{Accessions, []string{"accessionNumber", "acquisitionDate", "culture"}},
	{Authorities, []string{"authorizedFormOfName", "typeOfEntity"}},
	{Authorities, []string{"authorizedFormOfName", "datesOfExistence"}},
	{"authority records' other names", []string{"parentAuthorizedFormOfName"}},
	{Relations, []string{"subjectAuthorizedFormOfName"}},
	{Relations, []string{"sourceAuthorizedFormOfName"}},
	{"repositories", []string{"authorizedFormOfName", "contactPerson"}},
	{"repositories", []string{"authorizedFormOfName", "holdings"}},
	{"repositories", []string{"authorizedFormOfName", "uploadLimit"}},
	{"authority records or repositories", []string{"authorizedFormOfName", "culture"}},
	{"storage locations", []string{"descriptionSlugs"}},
	{"storage locations", []string{"legacyId", "name", "type", "location"}},
	{"storage locations", []string{"physicalObjectName", "holdingType"}},
	{"events", []string{"legacyId", "eventActorName"}},
}

// IsRead reports whether AtoM's reader takes a table of the entity.
func (e Entity) IsRead() bool {
	return slices.Contains([]Entity{Accessions, Deaccessions, Authorities, Relations}, e)
}

// entity names what the table lists, or returns "" if it may be descriptions.
func (t *Table) entity() Entity {
	if t.Count("extentAndMedium", "levelOfDescription") == 2 {
		return ""
	}
	for _, entity := range otherEntities {
		if !slices.ContainsFunc(entity.columns, func(name string) bool { return t.Find(name) < 0 }) {
			return entity.name
		}
	}
	return ""
}
