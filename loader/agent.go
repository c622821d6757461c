package loader

// Agent is a person, family or corporate body.
type Agent struct {
	Name string
	Kind AgentKind
	// Role is the agent's part in the records, as written: a term, a relator's code or its IRI.
	Role      string
	Authority Authority
	// History is the agent's biography or administrative history.
	History string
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

// Authority identifies an agent or a heading in an authority file.
type Authority struct {
	// ID is an IRI, or an id as written: "n79021164", "(DE-588)118540238".
	ID string
	// Scheme names the file, where the format does: "lcnaf", "viaf", "local".
	Scheme string
}

// Heading ties one of a record's access points, by its kind and name, to an authority file.
type Heading struct {
	Kind      HeadingKind
	Name      string
	Authority Authority
}

// HeadingKind is the field of a Record that a heading is in.
type HeadingKind uint8

// The fields that hold headings.
const (
	SubjectHeading HeadingKind = iota
	PlaceHeading
	GenreHeading
	FunctionHeading
)

// AuthorityRecord is an agent as an authority file describes it.
type AuthorityRecord struct {
	Agent
	OtherNames []string
	// OtherIDs identify the same agent elsewhere.
	OtherIDs []Authority
	// Relations are other agents. The Role of each is the relation, as written: "hierarchical-parent", "is the spouse of".
	Relations []Agent
	// Created and SubjectOf are descriptions, by their address or identifier.
	Created, SubjectOf []Link
}
