// Package loader defines the record that every catalogue format is read into.
// Its sub-packages are the readers, which know nothing of RDF, the extent
// parser, and the mapping to RiC-O, which knows nothing of file formats.
package loader

// Record is one unit of description. Text is trimmed and free of markup,
// except that an extent statement stays as written.
type Record struct {
	Position Position

	// ID is the record's own id, or else one made from its place in the file.
	// It is never empty, and it goes into the record's IRI. A record that repeats
	// an ID without being a Supplement or Translation stays a separate record.
	ID string
	// Aliases are other ids by which children may name this record, such as a slug.
	Aliases []string
	// Parent is the ID or an alias of the record above, which may come earlier,
	// later or never. It is empty at the top.
	Parent string
	// ParentFile names the parent's file, where the reader knows it to be another.
	ParentFile string
	// Scope names the set of records within which ids are unique, when that is
	// wider than the file. Parents are sought there first.
	Scope string
	// Role says whether this is a new record or more about an earlier one with the same ID.
	Role Role
	// Rank is the place among siblings, from 1. Zero means the order of arrival.
	Rank int

	// Language is the BCP 47 tag of the language the description is written in, if known.
	Language string
	// Level is the level of description as written: "fonds", "Serie documental", "item".
	Level string
	// Kind is set where the format knows it. Otherwise it follows from Level.
	Kind Kind
	// Internal marks a draft, or a unit meant for staff only.
	Internal bool
	// Statuses are the publication statuses given, as written. Unless each is known to mean public, the record is internal.
	Statuses []string
	// Private holds the fields that are for staff, such as a donor's name. They are left out where internal records are.
	Private *Record
	// Hidden holds the fields that the catalogue itself keeps from view. They are loaded only with an internal record.
	Hidden *Record

	Title       string
	Identifiers []string
	Dates       []Date
	Extents     []Statement
	Creators    []Agent
	// Holder is the repository. Records beneath inherit it.
	Holder          string
	ScopeAndContent []string
	Subjects        []string
	// Names are people and bodies that the records are about.
	Names  []Agent
	Places []string
	// Genres are documentary forms and media, such as RAD's material designations.
	Genres []string
	// Languages are those of the material, as codes or names.
	Languages        []string
	AccessConditions []string
	UseConditions    []string
	History          []string
	Notes            []string

	// Contributors had a part in the records other than making them.
	Contributors    []Agent
	HolderKind      AgentKind
	HolderAuthority Authority
	// Functions are the activities that the records document.
	Functions []string
	// Authorities identify some of the Subjects, Places, Genres and Functions.
	Authorities []Heading
	Arrangement []string
	Accruals    []string
	// ContentTypes are ways of expression: "text", "still image".
	ContentTypes []string
	// Carriers are what the records are on: "paper", "audiocassette".
	Carriers []string
	// PhysicalDescription is what else is said of the objects: their technique, colour or state.
	PhysicalDescription []string
	Copies              []Copy
	DigitalObjects      []Link
	// Related has related material, and the links in notes.
	Related []Link
	// FindingAid describes the document that this description is part of.
	FindingAid *Record

	// Accession is set if the record is one. FromAccessions has the keys of those whose material this record describes.
	Accession      *Accession
	FromAccessions []string
	Deaccessions   []Deaccession
	// Gone says why the archive does not hold the material, such as "deaccessioned". No extent at or beneath the record counts.
	Gone   string
	Doubts []Doubt

	// Agent makes a Context record an authority record. Its Identifiers, Dates, History,
	// Notes, Places, Functions and Related are then the agent's.
	Agent *AuthorityRecord

	// Unkept names the fields of the input that had content and have no place here. It never holds their content.
	Unkept []string
}

// Role relates a Record to an earlier one with the same ID.
type Role uint8

// A Supplement adds fields that came after the record's children in the file.
// A Translation says the same in another language, so its extents count once.
// A Context is no unit of description. It only carries a FindingAid, an Agent or Deaccessions.
const (
	Original Role = iota
	Supplement
	Translation
	Context
)

// Kind is the RiC-O class that a record asks for. Its place in the tree has the last word.
type Kind uint8

// The kinds of record.
const (
	KindByLevel Kind = iota
	KindSet
	KindItem
	KindPart
)

// Date is a date or a range. Any of its fields may be empty.
type Date struct {
	// Text is the date as written for people.
	Text string
	// Begin and End are the format's machine-readable bounds, as found. The mapping
	// normalises them, and falls back on Text where there are none.
	Begin, End string
	Kind       DateKind
}

// DateKind is what happened at a date.
type DateKind uint8

// A DateBulk is when most of the records were made. A DateOther, such as
// that of digitisation, says nothing of when they were made.
const (
	DateCreation DateKind = iota
	DateBulk
	DatePublication
	DateOther
)

// Copy is where the records physically are. Any of its fields may be empty.
type Copy struct {
	// Containers go from the outermost inwards.
	Containers []Container
	Shelfmark  string
	// Location is a building, room or shelf.
	Location string
	// Holder is set where it is not the record's.
	Holder string
}

// Container is a box, folder or the like: {"box", "7"}. Its Type may be empty.
type Container struct {
	Type, Label string
}

// Link is an address as written, which need not be a valid IRI, with its title if it has one.
type Link struct {
	Address, Title string
}

// Accession is one taking-in of material.
type Accession struct {
	// Keys are what descriptions and deaccessions name it by: its number, or its address in its system.
	Keys []string
	Date Date
}

// Deaccession is one removal of material.
type Deaccession struct {
	// From is the key of an accession. It is empty for a removal from the record that carries it.
	From       string
	Identifier string
	Date       Date
	// Whole says that nothing is left.
	Whole   bool
	Extents []Statement
}
