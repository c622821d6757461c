package field

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

// AddOriginator files what stands in a format's field for the creator. A sentence is history, and makes no agent.
// Anyone but a donor is a creator, besides the roles given.
func AddOriginator(record *loader.Record, agent loader.Agent, roles ...string) {
	roles = withRoleInName(agent.Name, roles)
	onlyDonor := len(roles) > 0 && !slices.ContainsFunc(roles, func(role string) bool { return !IsDonor(role) })
	if agent.Authority.ID == "" && IsSentence(agent.Name) {
		if onlyDonor {
			record = Private(record)
		}
		Add(&record.History, agent.Name)
		return
	}
	AddContributor(record, agent, roles...)
	if !slices.ContainsFunc(roles, IsDonor) && !slices.ContainsFunc(record.Creators, named(agent.Name)) {
		AddContributor(record, agent)
	}
}

// AddUntyped is AddContributor for a field that may hold a sentence in place of a name.
func AddUntyped(record *loader.Record, agent loader.Agent, roles ...string) {
	if IsSentence(agent.Name) {
		AddOriginator(record, agent, roles...)
	} else {
		AddContributor(record, agent, roles...)
	}
}

// IsDonor reports whether a role is that of someone who gave or deposited the material.
func IsDonor(role string) bool { return RoleOf(role) == "donor" }

func named(name string) func(loader.Agent) bool {
	return func(agent loader.Agent) bool { return agent.Name == name }
}

var sentenceWord = words.Lookup("sentence")

// IsSentence tells a remark from a name: by its length, or by a verb or hedge that is not capitalised as part of a name.
func IsSentence(text string) bool {
	const fewestWords, mostWordsInName = 4, 50
	if strings.Count(text, " ") < fewestWords-1 {
		return false
	}
	all, brackets := strings.Fields(text), 0
	for index, word := range all {
		// What is in brackets qualifies a name.
		brackets += strings.Count(word, "(") + strings.Count(word, "[")
		if brackets <= 0 && (index == 0 || !strings.ContainsFunc(word, unicode.IsUpper)) {
			if meaning := sentenceWord(word); meaning == "anywhere" || meaning == "inside" && index > 0 {
				return true
			}
		}
		brackets -= strings.Count(word, ")") + strings.Count(word, "]")
	}
	return len(all) > mostWordsInName
}

// AttachHistory gives a biography to the only creator, or else to the only one whom its opening names.
func AttachHistory(creators []loader.Agent, heading, history string) {
	const openingLength = 200
	if history == "" || len(creators) == 0 {
		return
	}
	var names []string
	for _, creator := range creators {
		Add(&names, creator.Name)
	}
	if len(names) > 1 {
		opening := words.Fold(heading + " " + history[:min(len(history), openingLength)])
		names = slices.DeleteFunc(names, func(name string) bool { return !mentions(opening, name) })
	}
	if len(names) == 1 {
		if creator := &creators[slices.IndexFunc(creators, named(names[0]))]; !strings.Contains(creator.History, history) {
			creator.History = Join("\n", creator.History, history)
		}
	}
}

// mentions looks for the words of a name in any order, less its dates, initials and what is in brackets.
func mentions(text []string, name string) bool {
	name, _, _ = strings.Cut(name, "(")
	parts := slices.DeleteFunc(words.Fold(name), func(part string) bool { return len(part) == 1 || unicode.IsDigit(rune(part[0])) })
	return len(parts) > 0 && !slices.ContainsFunc(parts, func(part string) bool { return !slices.Contains(text, part) })
}
