package sheet

import "slices"

// Field is what a column holds. Its value is the name that --map takes.
type Field string

// The fields that a column may hold.
const (
	ID               Field = "id"
	Parent           Field = "parent"
	Depth            Field = "depth"
	Order            Field = "order"
	Level            Field = "level"
	Title            Field = "title"
	Identifier       Field = "identifier"
	Shelfmark        Field = "shelfmark"
	Accession        Field = "accession"
	AccessionDate    Field = "accession-date"
	Date             Field = "date"
	StartDate        Field = "start-date"
	EndDate          Field = "end-date"
	BulkDate         Field = "bulk-date"
	PublicationDate  Field = "publication-date"
	OtherDate        Field = "other-date"
	Extent           Field = "extent"
	Unit             Field = "unit"
	Portion          Field = "portion"
	ContainerSummary Field = "container-summary"
	Dimensions       Field = "dimensions"
	Format           Field = "format"
	Creator          Field = "creator"
	Contributor      Field = "contributor"
	Holder           Field = "holder"
	Description      Field = "description"
	Subject          Field = "subject"
	Name             Field = "name"
	Place            Field = "place"
	Genre            Field = "genre"
	ContentType      Field = "content-type"
	Carrier          Field = "carrier"
	Function         Field = "function"
	Language         Field = "language"
	Culture          Field = "culture"
	Access           Field = "access"
	Rights           Field = "rights"
	History          Field = "history"
	Note             Field = "note"
	Arrangement      Field = "arrangement"
	Accruals         Field = "accruals"
	Physical         Field = "physical"
	Related          Field = "related"
	DigitalObject    Field = "digital-object"
	Container        Field = "container"
	ContainerType    Field = "container-type"
	Location         Field = "location"
	Status           Field = "status"
	// Private is a flag that keeps a record from the public, unless it is blank or says no.
	Private Field = "private"
	// Ignore is for a column that the user or the format sets aside.
	Ignore Field = "ignore"

	// ParentSlug is AtoM's other way to name a parent, which its reader follows.
	ParentSlug Field = "parent-slug"
	// Unread is for a column whose name would mislead.
	Unread Field = ""

	// claimed is for a column that the format reads by its own rules, or that qualifies another.
	claimed Field = "claimed"
)

var mappableFields = []Field{
	ID, Parent, Depth, Order, Level, Title, Identifier, Shelfmark, Accession, AccessionDate, Date, StartDate, EndDate, BulkDate,
	PublicationDate, OtherDate, Extent, Unit, Portion, ContainerSummary, Dimensions, Format, Creator, Contributor, Holder,
	Description, Subject, Name, Place, Genre, ContentType, Carrier, Function, Language, Culture, Access, Rights, History, Note,
	Arrangement, Accruals, Physical, Related, DigitalObject, Container, ContainerType, Location, Status, Private, Ignore,
}

// broader names the field that a column of a narrower one fills too.
var broader = map[Field]Field{
	Shelfmark: Identifier, Accession: Identifier, PublicationDate: Date, ContentType: Genre, Carrier: Genre,
	Arrangement: Note, Accruals: Note, Physical: Note,
}

// isSingle reports whether a record has at most one value of the field.
func (f Field) isSingle() bool {
	return slices.Contains([]Field{ID, Parent, Depth, Order, Level, Title, Holder, Culture}, f)
}

// isSize reports whether the field gives extent statements.
func (f Field) isSize() bool { return f == Extent || f == Dimensions || f == ContainerSummary }

// isIncidental reports whether the field is as common outside catalogues as in them. Such a
// column makes no table a catalogue, and is not read at all if it is meant for staff.
func (f Field) isIncidental() bool {
	return slices.Contains([]Field{
		AccessionDate, BulkDate, OtherDate, Contributor, Function, Related, DigitalObject, ContainerType, Location, Private,
	}, f)
}

// isDescriptive reports whether the field can be withheld with no effect on a record's id, place or size.
func (f Field) isDescriptive() bool {
	return f != Unread && !f.isSize() &&
		!slices.Contains([]Field{ID, Parent, ParentSlug, Depth, Order, Level, Culture, Unit, Portion, Format, Status, Private, Ignore, claimed}, f)
}
