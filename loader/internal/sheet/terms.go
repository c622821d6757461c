package sheet

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/ontology/words"
)

// term is one of the short values in a cell.
type term struct {
	name, role string
	authority  loader.Authority
}

// addTerms adds the access points and the agents.
func (t *Table) addTerms(row rows.Row, record *loader.Record) {
	for kind, wanted := range [...]Field{
		loader.SubjectHeading: Subject, loader.PlaceHeading: Place, loader.GenreHeading: Genre, loader.FunctionHeading: Function,
	} {
		for _, heading := range t.terms(row, wanted) {
			field.AddHeading(record, loader.HeadingKind(kind), heading.name, heading.authority)
		}
	}
	for _, kind := range []struct {
		field Field
		add   func(*loader.Record, loader.Agent, ...string)
	}{{Creator, field.AddOriginator}, {Contributor, field.AddContributor}, {Name, field.AddName}} {
		for _, named := range t.terms(row, kind.field) {
			agent, roles := named.agent()
			kind.add(record, agent, roles...)
		}
	}
	holder, _, _ := strings.Cut(t.Value(row, Holder), "|")
	if record.Holder = text.PlainLine(holder); text.IsAddress(record.Holder) {
		record.HolderAuthority.ID = record.Holder
	}
}

// agent also reads Workbench's "relators:aut:person:Name".
func (t term) agent() (agent loader.Agent, roles []string) {
	agent = loader.Agent{Name: t.name, Authority: t.authority}
	if parts := strings.SplitN(t.name, ":", 3); len(parts) == 3 && parts[0] == "relators" {
		t.role, agent.Name = parts[1], parts[2]
	}
	if vocabulary, rest, found := strings.Cut(agent.Name, ":"); found && vocabulary == strings.ToLower(vocabulary) {
		if kind := AgentKind(vocabulary); kind != loader.AgentUnspecified {
			agent.Name, agent.Kind = rest, kind
		}
	}
	field.Add(&roles, t.role)
	return agent, roles
}

// list gathers the short values of a repeatable field, without repeats.
func (t *Table) list(row rows.Row, wanted Field) []string {
	var values []string
	for _, value := range t.terms(row, wanted) {
		field.Add(&values, value.name)
	}
	return values
}

func (t *Table) terms(row rows.Row, wanted Field) []term {
	var all []term
	for _, current := range t.byField[wanted] {
		var ids []term
		if current.authorityColumn != nil {
			ids = t.split(row.Cell(current.authorityColumn.index), wanted)
		}
		var roles []term
		if current.roleColumn != nil {
			roles = t.split(row.Cell(current.roleColumn.index), wanted)
		}
		values := t.split(row.Cell(current.index), wanted)
		if len(values) == 0 {
			values = slices.DeleteFunc(slices.Clone(ids), func(id term) bool { return !text.IsAddress(strings.TrimSpace(id.name)) })
		}
		for index, value := range values {
			if strings.Contains(current.name, "~") { // IMI puts a role or a code after each value.
				value.name, value.role, _ = strings.Cut(value.name, "~")
			}
			value.name, value.role = text.PlainLine(value.name), cmp.Or(text.Tidy(value.role), roleAt(roles, index, len(values)), current.detail)
			switch {
			case isBlank(value.name):
				continue
			case len(ids) == len(values) && !isBlank(text.Tidy(ids[index].name)):
				value.authority.ID = text.Tidy(ids[index].name)
			case text.IsAddress(value.name):
				value.authority.ID = value.name
			}
			all = append(all, value)
		}
	}
	return all
}

// roleAt gives the nth of some names its role. Where the lists do not line up, a donor may be any of them.
func roleAt(roles []term, index, names int) string {
	if len(roles) == names {
		return text.Tidy(roles[index].name)
	}
	for _, role := range roles {
		if len(roles) == 1 || field.IsDonor(role.name) {
			return text.Tidy(role.name)
		}
	}
	return ""
}

func (t *Table) split(cell string, wanted Field) []term {
	if cell == "" {
		return nil
	}
	if terms, ok := jsonTerms(cell); ok {
		return terms
	}
	separator := "|"
	if cell = text.WithoutInternal(cell); !t.PipesOnly && wanted != Identifier && !strings.Contains(cell, "|") {
		cell, separator = text.StripMarkup(cell), ";" // Character references end in a semicolon too.
	}
	terms := make([]term, 0, strings.Count(cell, separator)+1)
	for name := range strings.SplitSeq(cell, separator) {
		terms = append(terms, term{name: name})
	}
	return terms
}

// jsonTerms reads Archipelago's cells: a JSON list of strings, or of objects with a label.
func jsonTerms(cell string) (terms []term, ok bool) {
	if !strings.HasPrefix(cell, `["`) && !strings.HasPrefix(cell, "[{") && cell != "[]" {
		return nil, false
	}
	var labels []string
	if json.Unmarshal([]byte(cell), &labels) == nil {
		for _, label := range labels {
			terms = append(terms, term{name: label})
		}
		return terms, true
	}
	var objects []struct {
		Label   string `json:"label"`
		URI     string `json:"uri"`
		Name    string `json:"name_label"`
		NameURI string `json:"name_uri"`
		Role    string `json:"role_label"`
		RoleURI string `json:"role_uri"`
	}
	err := json.Unmarshal([]byte(cell), &objects)
	for _, object := range objects {
		terms = append(terms, term{
			name: cmp.Or(object.Label, object.Name), role: cmp.Or(object.Role, object.RoleURI),
			authority: loader.Authority{ID: cmp.Or(object.URI, object.NameURI)},
		})
	}
	return terms, err == nil
}

// pairAuthorities gives a column such as "Creator URI" to the one whose terms it identifies.
func (t *Table) pairAuthorities() {
	for _, owner := range t.columns {
		if !slices.Contains([]Field{Creator, Contributor, Name, Subject, Place, Genre, Function}, owner.field) {
			continue
		}
		// The ids for subject_1_term are in subject_1_uri.
		stem := strings.TrimSuffix(strings.TrimSuffix(text.Key(owner.name), "term"), "name")
		for _, current := range t.columns {
			rest, found := strings.CutPrefix(text.Key(current.name), stem)
			if found && stem != "" && current != owner && current.confidence < exact && wordMeaning(strings.TrimPrefix(rest, "name")) == "authority" {
				current.meaning, owner.authorityColumn = meaning{field: claimed}, current
				break
			}
		}
	}
}

// pairRoles gives "Creator role" to "Creator", and a bare "Role" to the column of agents before it.
func (t *Table) pairRoles() {
	for _, current := range t.columns {
		all := wordsOf(current.name)
		rest := slices.DeleteFunc(slices.Clone(all), func(word string) bool { return wordMeaning(word) == "role" })
		if current.confidence >= exact || len(rest) == len(all) {
			continue
		}
		for _, owner := range t.columns {
			stem := strings.TrimSuffix(text.Key(owner.name), "name")
			if owner != current && slices.Contains([]Field{Creator, Contributor, Name}, owner.field) &&
				(len(rest) > 0 && stem == strings.Join(rest, "") || len(rest) == 0 && owner.index == current.index-1) {
				current.meaning, owner.roleColumn = meaning{field: claimed}, current
			}
		}
	}
}

var agentKindMeaning = words.Lookup("agent kind")

// AgentKind reads a type of entity, such as "Corporate body".
func AgentKind(written string) loader.AgentKind {
	return map[string]loader.AgentKind{
		"person": loader.AgentPerson, "family": loader.AgentFamily, "corporate body": loader.AgentCorporateBody,
	}[agentKindMeaning(written)]
}
