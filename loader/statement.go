package loader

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
	// Dimensions marks a field that holds the size of an object, so a length in it is shelf length only if it says so.
	Dimensions bool
	// DecimalPoint marks numbers written by a machine, in which "1.250" is never a thousand.
	DecimalPoint bool
	// Adds marks a further part, such as the second of numbered columns, which counts even if it equals another.
	Adds bool
	// Label is the name that the catalogue gives the statement, as written: "Unprocessed", "Métrage éliminé", "Dimensions".
	Label string
	// Beside is what the same element says of the objects, such as a physical facet: "16mm film, silent".
	Beside string
	// Sizes is the part of Text that came from a subfield for dimensions.
	Sizes string
	// Group is the same for the statements of one element, where a record has several that each hold their own.
	Group int
}

// Coverage is how much of a record a statement is about.
type Coverage uint8

// A Whole statement stands for the Part statements beside it; parts alone add up.
const (
	CoverageUnstated Coverage = iota
	Whole
	Part
)

// Doubt is a choice that a reader had to make about a record, and that could move a total.
type Doubt struct {
	Kind DoubtKind
	// Statement is the text in question, as written.
	Statement string
	// Question is put in an archivist's words, and says what was assumed.
	Question string
	// Instead is all that the record's Extents would be if the choice went the other way.
	Instead []Statement
	// LeftOut says that, the other way, neither the record nor anything beneath it would count.
	LeftOut bool
}

// DoubtKind is the sort of choice, as reports name it.
type DoubtKind string

// The sorts of choice.
const (
	LengthOrDimension     DoubtKind = "length or dimension"
	DecimalOrThousands    DoubtKind = "decimal or thousands mark"
	RestatementOrAddition DoubtKind = "restatement or addition"
	SumRow                DoubtKind = "sum row"
	SeenTwice             DoubtKind = "seen twice"
	MayHaveLeft           DoubtKind = "may have left"
)
