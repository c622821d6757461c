package ontology

import _ "embed"

// Namespace defines the project's own classes and properties, in Turtle.
//
//go:embed ricograph.ttl
var Namespace string
