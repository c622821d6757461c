// Package field fills the fields of a record from values as catalogues write them.
package field

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
)

// Add appends to a field's values those that are neither empty nor a repeat of a recent one.
func Add[Value comparable](values *[]Value, more ...Value) {
	// Looking back only so far keeps a field with thousands of values from taking quadratic time.
	const recent = 64
	var empty Value
	for _, value := range more {
		if value != empty && !slices.Contains((*values)[max(0, len(*values)-recent):], value) {
			*values = append(*values, value)
		}
	}
}

// AddAgent is Add for an agent, which is empty if it has no name.
func AddAgent(agents *[]loader.Agent, name string, kind loader.AgentKind) {
	if name != "" {
		Add(agents, loader.Agent{Name: name, Kind: kind})
	}
}

// Join joins the parts that are not empty.
func Join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}

// Subdivision stands between the parts of a subject heading.
const Subdivision = " -- "
