package terms

import "github.com/ricograph/ricograph/internal/rdf"

func own(name string) rdf.Term { return rdf.IRI(rdf.Ricograph + name) }

// The project's own terms, which ontology/ricograph.ttl defines.
var (
	LinearMetres    = own("linearMetres")
	CubicMetres     = own("cubicMetres")
	Seconds         = own("seconds")
	Bytes           = own("bytes")
	EstimatedMetres = own("estimatedMetres")

	MeasureFamily = own("family")
	ShelfLength   = own("ShelfLength")
	CubicVolume   = own("CubicVolume")
	Duration      = own("Duration")
	DataSize      = own("DataSize")

	Approximate     = own("approximate")
	Restated        = own("restated")
	Disagrees       = own("disagrees")
	Coverage        = own("coverage")
	Whole           = own("Whole")
	Part            = own("Part")
	Omission        = own("omission")
	UnreadStatement = own("unreadStatement")
	Derived         = own("derived")

	Doubt       = own("Doubt")
	About       = own("about")
	DoubtKind   = own("doubtKind")
	Statement   = own("statement")
	Question    = own("question")
	OtherMetres = own("otherMetres")
	LeftOut     = own("leftOut")
	Gone        = own("gone")

	Internal      = own("internal")
	OriginalTitle = own("originalTitle")
	MatchKey      = own("matchKey")

	FindingAid      = own("FindingAid")
	RelatedResource = own("RelatedResource")
	LinkText        = own("linkText")
	Container       = own("Container")
	InContainer     = own("inContainer")
	ContainerOf     = own("containerOf")
	ContainerType   = own("containerType")

	Material          = own("material")
	Location          = own("location")
	ListedExtent      = own("listedExtent")
	ContainerEstimate = own("ContainerEstimate")

	AccessionKey    = own("accessionKey")
	AccessionDate   = own("accessionDate")
	FromAccession   = own("fromAccession")
	Deaccession     = own("Deaccession")
	DeaccessionDate = own("deaccessionDate")
	ReceivedMetres  = own("receivedMetres")
	RemovedMetres   = own("removedMetres")

	InputFile    = own("InputFile")
	File         = own("file")
	Position     = own("position")
	PositionUnit = own("positionUnit")
	FileName     = own("fileName")
	SourceName   = own("sourceName")
)
