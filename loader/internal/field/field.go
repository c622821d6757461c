// Package field fills the fields of a record from values as catalogues write them.
package field

import (
	"regexp"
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

// quantity matches a leading number, range or size that no word follows, such as "ca. 2,5" or "12 x 40".
var quantity = regexp.MustCompile(`(?i)^((?:(?:ca?|circa|approx|approximately|about|env|environ|etwa|aprox)\.?\s*)?` +
	`[~\[]?\.?\d(?:[\d\pZ.,'/x×½¼¾–-]*[\d½¼¾])?\]?|[½¼¾])(\.?|\s*[(;:].*)$`)

// LacksUnit reports whether a statement starts with a number that no unit follows.
func LacksUnit(statement string) bool { return quantity.MatchString(statement) }

var numberWord = regexp.MustCompile(`(?i)^(?:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve)\s`)

// StartsWithNumberWord finds a quantity that has no digits, as in "Two boxes".
func StartsWithNumberWord(statement string) bool { return numberWord.MatchString(statement) }

// WithUnit puts a unit that a format keeps apart after a statement's number, unless a word is there already.
func WithUnit(statement, unit string) string {
	if unit == "" {
		return statement
	}
	match := quantity.FindStringSubmatch(statement)
	if match == nil {
		return statement
	}
	return match[1] + " " + strings.ReplaceAll(unit, "_", " ") + match[2]
}

// Join joins the parts that are not empty.
func Join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}

// Subdivision stands between the parts of a subject heading.
const Subdivision = " -- "
