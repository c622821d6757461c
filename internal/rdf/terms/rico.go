// Package terms names the classes and properties of ricograph's graphs.
package terms

import "github.com/ricograph/ricograph/internal/rdf"

func rico(name string) rdf.Term { return rdf.IRI(rdf.RiCO + name) }

// RiC-O 1.1 classes.
var (
	RecordSet           = rico("RecordSet")
	Record              = rico("Record")
	RecordPart          = rico("RecordPart")
	RecordSetType       = rico("RecordSetType")
	Extent              = rico("Extent")
	ExtentType          = rico("ExtentType")
	UnitOfMeasurement   = rico("UnitOfMeasurement")
	Agent               = rico("Agent")
	Person              = rico("Person")
	Family              = rico("Family")
	CorporateBody       = rico("CorporateBody")
	Concept             = rico("Concept")
	Place               = rico("Place")
	Language            = rico("Language")
	DocumentaryFormType = rico("DocumentaryFormType")

	RecordResourceExtentClass = rico("RecordResourceExtent")
)

// RiC-O 1.1 properties.
var (
	Title            = rico("title")
	Name             = rico("name")
	Identifier       = rico("identifier")
	HasRecordSetType = rico("hasRecordSetType")
	Date             = rico("date")
	BeginningDate    = rico("beginningDate")
	EndDate          = rico("endDate")

	DirectlyIncludes      = rico("directlyIncludes")
	IsDirectlyIncludedIn  = rico("isDirectlyIncludedIn")
	HasDirectConstituent  = rico("hasDirectConstituent")
	IsDirectConstituentOf = rico("isDirectConstituentOf")
	RankInSequence        = rico("rankInSequence")

	HasCreator            = rico("hasCreator")
	HasOrHadHolder        = rico("hasOrHadHolder")
	HasOrHadSubject       = rico("hasOrHadSubject")
	IsAssociatedWithPlace = rico("isAssociatedWithPlace")
	ScopeAndContent       = rico("scopeAndContent")
	ConditionsOfAccess    = rico("conditionsOfAccess")
	ConditionsOfUse       = rico("conditionsOfUse")
	History               = rico("history")
	Note                  = rico("note")

	HasOrHadLanguage                           = rico("hasOrHadLanguage")
	HasOrHadSomeMembersWithLanguage            = rico("hasOrHadSomeMembersWithLanguage")
	HasDocumentaryFormType                     = rico("hasDocumentaryFormType")
	HasOrHadSomeMembersWithDocumentaryFormType = rico("hasOrHadSomeMembersWithDocumentaryFormType")

	RecordResourceExtent = rico("recordResourceExtent")
	HasExtent            = rico("hasExtent")
	TextualValue         = rico("textualValue")
	HasExtentType        = rico("hasExtentType")
	Quantity             = rico("quantity")
	HasUnitOfMeasurement = rico("hasUnitOfMeasurement")
)

// Terms of RDF, RDFS and SKOS.
var (
	Type        = rdf.IRI(rdf.RDFType)
	Label       = rdf.IRI(rdf.RDFS + "label")
	SKOSConcept = rdf.IRI(rdf.SKOS + "Concept")
	PrefLabel   = rdf.IRI(rdf.SKOS + "prefLabel")
	Broader     = rdf.IRI(rdf.SKOS + "broader")
	True        = rdf.Typed("true", rdf.XSDBoolean)
)
