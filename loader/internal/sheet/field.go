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
	Date             Field = "date"
	StartDate        Field = "start-date"
	EndDate          Field = "end-date"
	Extent           Field = "extent"
	Unit             Field = "unit"
	Portion          Field = "portion"
	ContainerSummary Field = "container-summary"
	Dimensions       Field = "dimensions"
	Format           Field = "format"
	Creator          Field = "creator"
	Holder           Field = "holder"
	Description      Field = "description"
	Subject          Field = "subject"
	Name             Field = "name"
	Place            Field = "place"
	Genre            Field = "genre"
	Language         Field = "language"
	Culture          Field = "culture"
	Access           Field = "access"
	Rights           Field = "rights"
	History          Field = "history"
	Note             Field = "note"
	Status           Field = "status"
	// Ignore is for a column that the user or the format sets aside.
	Ignore Field = "ignore"

	// claimed is for a column that the format reads by its own rules.
	claimed Field = "claimed"
)

var mappableFields = []Field{
	ID, Parent, Depth, Order, Level, Title, Identifier, Date, StartDate, EndDate, Extent, Unit, Portion, ContainerSummary,
	Dimensions, Format, Creator, Holder, Description, Subject, Name, Place, Genre, Language, Culture, Access, Rights, History,
	Note, Status, Ignore,
}

// isSingle reports whether a record has at most one value of the field.
func (f Field) isSingle() bool {
	return slices.Contains([]Field{ID, Parent, Depth, Order, Level, Title, Holder, Culture, Status}, f)
}

// isSize reports whether the field gives extent statements.
func (f Field) isSize() bool { return f == Extent || f == Dimensions || f == ContainerSummary }
