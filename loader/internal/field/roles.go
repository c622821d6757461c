package field

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

var roleMeaning = words.Lookup("role")

// RoleOf returns the meaning, in the list "role", of a term, a relator's code or its IRI. It is "" for an unknown one.
func RoleOf(written string) string {
	if written == "" {
		return ""
	}
	last := written[strings.LastIndexByte(written, '/')+1:]
	if meaning := roleMeaning(last); meaning != "" {
		return meaning
	}
	// A donor is one in whatever words: "Donor (dnr)", "donor and former owner".
	if slices.ContainsFunc(words.Fold(last), func(word string) bool { return roleMeaning(word) == "donor" }) {
		return "donor"
	}
	return ""
}

// withRoleInName adds the role of a donor that is written into the name: "Marsh, Ada (donor)", "Donor: Ada Marsh".
func withRoleInName(name string, roles []string) []string {
	// A word as short as a relator's code may be an acronym, as in "Wisconsin (DNR)".
	const shortest, longest = 4, 16
	opening, _, _ := strings.Cut(name, ":")
	for _, part := range [...]string{name[strings.LastIndexAny(name, "(,[")+1:], opening} {
		if len(part) == len(name) || len(part) > longest {
			continue
		}
		if part = strings.Trim(part, ")]. "); len(part) >= shortest && roleMeaning(part) == "donor" {
			return append(slices.Clip(roles), part)
		}
	}
	return roles
}

// AddContributor files an agent under each of its roles. With none, or an unknown one, it is a creator.
// A donor is private; where the format marks one public, use AddPublicContributor.
func AddContributor(record *loader.Record, agent loader.Agent, roles ...string) {
	addByRoles(record, agent, withRoleInName(agent.Name, roles), false)
}

// AddPublicContributor is AddContributor for an agent that the catalogue itself publishes.
func AddPublicContributor(record *loader.Record, agent loader.Agent, roles ...string) {
	addByRoles(record, agent, roles, true)
}

// AddName files a name from among the access points: as a subject, unless it has a known role.
func AddName(record *loader.Record, agent loader.Agent, roles ...string) {
	var known []string
	for _, role := range withRoleInName(agent.Name, roles) {
		if RoleOf(role) != "" {
			known = append(known, role)
		}
	}
	if len(known) > 0 {
		AddContributor(record, agent, known...)
	} else if agent.Name != "" {
		Add(&record.Names, agent)
	}
}

// describingRoles are those in which a donor is still named, since the records cannot be described without.
var describingRoles = []string{"creator", "author", "sender", "addressee", "collector", "accumulator", "publisher", "subject"}

func addByRoles(record *loader.Record, agent loader.Agent, roles []string, public bool) {
	if agent.Name == "" {
		return
	}
	if len(roles) == 0 {
		Add(&record.Creators, agent)
	}
	withheld := !public && slices.ContainsFunc(roles, IsDonor)
	var meanings []string
	for _, role := range roles {
		meaning, before := RoleOf(role), len(meanings)
		// A code and its term are one role.
		if Add(&meanings, "role "+meaning); len(meanings) == before {
			continue
		}
		agent.Role = strings.TrimRight(role, ".,; ")
		target := record
		if withheld && !slices.Contains(describingRoles, meaning) {
			target = Private(record)
		}
		switch meaning {
		case "", "creator", "author", "sender", "collector", "accumulator":
			Add(&target.Creators, agent)
		case "subject":
			Add(&target.Names, agent)
		default:
			Add(&target.Contributors, agent)
			if !strings.Contains(agent.Name, "("+agent.Role+")") {
				Add(&target.Notes, agent.Name+" ("+agent.Role+")")
			}
		}
	}
}
