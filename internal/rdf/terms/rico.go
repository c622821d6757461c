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
	Instantiation       = rico("Instantiation")
	Activity            = rico("Activity")
	CarrierType         = rico("CarrierType")
	ContentType         = rico("ContentType")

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

	MostMembersWithCreationDate                  = rico("mostMembersWithCreationDate")
	PublicationDate                              = rico("publicationDate")
	DirectlyPrecedesInSequence                   = rico("directlyPrecedesInSequence")
	RecordResourceStructure                      = rico("recordResourceStructure")
	Accruals                                     = rico("accruals")
	Documents                                    = rico("documents")
	DescribesOrDescribed                         = rico("describesOrDescribed")
	IsRecordResourceAssociatedWithRecordResource = rico("isRecordResourceAssociatedWithRecordResource")
	HasContentOfType                             = rico("hasContentOfType")
	HasOrHadSomeMembersWithContentType           = rico("hasOrHadSomeMembersWithContentType")

	HasOrHadAnalogueInstantiation = rico("hasOrHadAnalogueInstantiation")
	HasOrHadDigitalInstantiation  = rico("hasOrHadDigitalInstantiation")
	HasOrHadLocation              = rico("hasOrHadLocation")
	HasCarrierType                = rico("hasCarrierType")
	PhysicalCharacteristicsNote   = rico("physicalCharacteristicsNote")

	HasAuthor                                = rico("hasAuthor")
	HasSender                                = rico("hasSender")
	HasAddressee                             = rico("hasAddressee")
	HasCollector                             = rico("hasCollector")
	HasAccumulator                           = rico("hasAccumulator")
	HasPublisher                             = rico("hasPublisher")
	HasOrHadOwner                            = rico("hasOrHadOwner")
	HasOrHadIntellectualPropertyRightsHolder = rico("hasOrHadIntellectualPropertyRightsHolder")
	IsRelatedTo                              = rico("isRelatedTo")

	IsAgentAssociatedWithAgent = rico("isAgentAssociatedWithAgent")
	IsOrWasSubordinateTo       = rico("isOrWasSubordinateTo")
	HasOrHadSubordinate        = rico("hasOrHadSubordinate")
	IsSuccessorOf              = rico("isSuccessorOf")
	HasSuccessor               = rico("hasSuccessor")
	HasFamilyAssociationWith   = rico("hasFamilyAssociationWith")
	HasOrHadSpouse             = rico("hasOrHadSpouse")
	HasSibling                 = rico("hasSibling")
	IsChildOf                  = rico("isChildOf")
	HasChild                   = rico("hasChild")
	IsAgentAssociatedWithPlace = rico("isAgentAssociatedWithPlace")
	PerformsOrPerformed        = rico("performsOrPerformed")
	IsCreatorOf                = rico("isCreatorOf")
	IsOrWasSubjectOf           = rico("isOrWasSubjectOf")

	RecordResourceExtent = rico("recordResourceExtent")
	HasExtent            = rico("hasExtent")
	TextualValue         = rico("textualValue")
	HasExtentType        = rico("hasExtentType")
	Quantity             = rico("quantity")
	HasUnitOfMeasurement = rico("hasUnitOfMeasurement")
)

// FindingAidForm is ICA's documentary form type for a finding aid.
var FindingAidForm = rdf.IRI("https://www.ica.org/standards/RiC/vocabularies/documentaryFormTypes#FindingAid")

// Terms of RDF, RDFS, OWL and SKOS.
var (
	Type        = rdf.IRI(rdf.RDFType)
	Label       = rdf.IRI(rdf.RDFS + "label")
	SeeAlso     = rdf.IRI(rdf.RDFS + "seeAlso")
	SameAs      = rdf.IRI(rdf.OWL + "sameAs")
	AltLabel    = rdf.IRI(rdf.SKOS + "altLabel")
	SKOSConcept = rdf.IRI(rdf.SKOS + "Concept")
	PrefLabel   = rdf.IRI(rdf.SKOS + "prefLabel")
	Broader     = rdf.IRI(rdf.SKOS + "broader")
	True        = rdf.Typed("true", rdf.XSDBoolean)
)
