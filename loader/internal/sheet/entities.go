package sheet

import "slices"

// otherEntities are AtoM's other tables. They share enough columns with
// descriptions to pass for them, so each is known by a set that only it has.
var otherEntities = []struct {
	name    string
	columns []string
}{
	{"deaccessions", []string{"accessionNumber", "deaccessionNumber"}},
	{"accessions", []string{"accessionNumber", "receivedExtentUnits"}},
	{"accessions", []string{"accessionNumber", "acquisitionDate", "sourceOfAcquisition"}},
	{"accessions", []string{"accessionNumber", "acquisitionDate", "culture"}},
	{"authority records", []string{"authorizedFormOfName", "typeOfEntity"}},
	{"authority records", []string{"authorizedFormOfName", "datesOfExistence"}},
	{"authority records' other names", []string{"parentAuthorizedFormOfName"}},
	{"relations between authority records", []string{"subjectAuthorizedFormOfName"}},
	{"relations between authority records", []string{"sourceAuthorizedFormOfName"}},
	{"repositories", []string{"authorizedFormOfName", "contactPerson"}},
	{"repositories", []string{"authorizedFormOfName", "holdings"}},
	{"repositories", []string{"authorizedFormOfName", "uploadLimit"}},
	{"authority records or repositories", []string{"authorizedFormOfName", "culture"}},
	{"storage locations", []string{"descriptionSlugs"}},
	{"storage locations", []string{"legacyId", "name", "type", "location"}},
	{"storage locations", []string{"physicalObjectName", "holdingType"}},
	{"events", []string{"legacyId", "eventActorName"}},
}

// otherEntity names what the table lists, or returns "" if it may be descriptions.
func (t *Table) otherEntity() string {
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
