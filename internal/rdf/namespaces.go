package rdf

// Namespaces.
const (
	RDF     = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	RDFS    = "http://www.w3.org/2000/01/rdf-schema#"
	XSD     = "http://www.w3.org/2001/XMLSchema#"
	OWL     = "http://www.w3.org/2002/07/owl#"
	SKOS    = "http://www.w3.org/2004/02/skos/core#"
	DC      = "http://purl.org/dc/elements/1.1/"
	DCTerms = "http://purl.org/dc/terms/"
	ISBDM   = "http://iflastandards.info/ns/isbdm/elements/"
	// JenaText has the property of word search.
	JenaText = "http://jena.apache.org/text#"

	RiCO           = "https://www.ica.org/standards/RiC/ontology#"
	RecordSetTypes = "https://www.ica.org/standards/RiC/vocabularies/recordSetTypes#"

	// Ricograph holds the project's own properties and classes.
	Ricograph = "https://ricograph.github.io/ns#"
	// ExtentTypes and Units hold the vocabulary that all sources share.
	ExtentTypes = "https://ricograph.github.io/extent-type/"
	Units       = "https://ricograph.github.io/unit/"
)

// IRIs that the data model and the syntaxes depend on.
const (
	RDFType       = RDF + "type"
	RDFFirst      = RDF + "first"
	RDFRest       = RDF + "rest"
	RDFNil        = RDF + "nil"
	RDFLangString = RDF + "langString"

	XSDString     = XSD + "string"
	XSDBoolean    = XSD + "boolean"
	XSDInteger    = XSD + "integer"
	XSDInt        = XSD + "int"
	XSDDecimal    = XSD + "decimal"
	XSDFloat      = XSD + "float"
	XSDDouble     = XSD + "double"
	XSDDateTime   = XSD + "dateTime"
	XSDDate       = XSD + "date"
	XSDGYear      = XSD + "gYear"
	XSDGYearMonth = XSD + "gYearMonth"
)

// Prefix is a short name for a namespace.
type Prefix struct {
	Name, Namespace string
}

// WellKnownPrefixes returns the prefixes that queries need not declare and that exports use.
func WellKnownPrefixes() []Prefix {
	return []Prefix{
		{"rico", RiCO}, {"rst", RecordSetTypes},
		{"rg", Ricograph}, {"extenttype", ExtentTypes}, {"unit", Units},
		{"rdf", RDF}, {"rdfs", RDFS}, {"xsd", XSD}, {"owl", OWL}, {"skos", SKOS},
		{"dc", DC}, {"dcterms", DCTerms}, {"isbdm", ISBDM}, {"text", JenaText},
	}
}
