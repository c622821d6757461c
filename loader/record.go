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
}

// Role relates a Record to an earlier one with the same ID.
type Role uint8

// A Supplement adds fields that came after the record's children in the file.
// A Translation says the same in another language, so its extents count once.
const (
	Original Role = iota
	Supplement
	Translation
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
}

// Agent is a person, family or corporate body.
type Agent struct {
	Name string
	Kind AgentKind
}

// AgentKind is the sort of agent, where the format says.
type AgentKind uint8

// The sorts of agent.
const (
	AgentUnspecified AgentKind = iota
	AgentPerson
	AgentFamily
	AgentCorporateBody
)

// Statement is one extent statement.
type Statement struct {
	// Text is the statement as written. Where a format keeps number and unit
	// apart, the reader joins them: "2,00 ml", "12 pages".
	Text string
	// Coverage says whether the statement is about all of the record.
	Coverage Coverage
	// Restates marks another way of saying an earlier statement, such as a container
	// summary. It counts only in families that the other statements leave out.
	Restates bool
	// Dimensions marks a field that holds the size of an object, so no length in it is shelf length.
	Dimensions bool
	// DecimalPoint marks numbers written by a machine, in which "1.250" is never a thousand.
	DecimalPoint bool
}

// Coverage is how much of a record a statement is about.
type Coverage uint8

// A Whole statement stands for the Part statements beside it; parts alone add up.
const (
	CoverageUnstated Coverage = iota
	Whole
	Part
)
