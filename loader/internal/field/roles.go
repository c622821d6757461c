package field

import (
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
	return roleMeaning(written[strings.LastIndexByte(written, '/')+1:])
}

// AddContributor files an agent under each of its roles. With none, or an unknown one, it is a creator.
// A donor is private; where the format marks one public, use AddPublicContributor.
func AddContributor(record *loader.Record, agent loader.Agent, roles ...string) {
	addByRoles(record, agent, roles, false)
}

// AddPublicContributor is AddContributor for an agent that the catalogue itself publishes.
func AddPublicContributor(record *loader.Record, agent loader.Agent, roles ...string) {
	addByRoles(record, agent, roles, true)
}

// AddName files a name from among the access points: as a subject, unless it has a known role.
func AddName(record *loader.Record, agent loader.Agent, roles ...string) {
	var known []string
	for _, role := range roles {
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

func addByRoles(record *loader.Record, agent loader.Agent, roles []string, public bool) {
	if agent.Name == "" {
		return
	}
	if len(roles) == 0 {
		Add(&record.Creators, agent)
	}
	var meanings []string
	for _, role := range roles {
		meaning, before := RoleOf(role), len(meanings)
		// A code and its term are one role.
		if Add(&meanings, "role "+meaning); len(meanings) == before {
			continue
		}
		agent.Role = strings.TrimRight(role, ".,; ")
		switch meaning {
		case "", "creator", "author", "sender", "collector", "accumulator":
			Add(&record.Creators, agent)
		case "subject":
			Add(&record.Names, agent)
		default:
			target := record
			if meaning == "donor" && !public {
				target = Private(record)
			}
			Add(&target.Contributors, agent)
			Add(&target.Notes, agent.Name+" ("+agent.Role+")")
		}
	}
}
