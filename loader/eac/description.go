package eac

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// noteLabels has the parts of a description that are kept as notes.
var noteLabels = map[string]string{
	"legalStatus": "Legal status", "mandate": "Mandate", "occupation": "Occupation", "languageUsed": "Language",
	"localDescription": "Description", "demographicDescription": "Description", "otherEntityType": "Type",
	"structureOrGenealogy": "Structure or genealogy", "generalContext": "Context", "descriptiveNote": "", "p": "",
}

func readDescription(record *loader.Record, group *xmlstream.Node) {
	for element := range group.Elements() {
		switch element.Name {
		case "existDates":
			addDates(record, element)
		case "biogHist":
			field.Add(&record.History, prose(element))
		case "place":
			// An address may be where someone lives.
			for name := range element.Elements("placeEntry", "placeName") {
				field.AddHeading(record, loader.PlaceHeading, name.Text(), authorityOf(name))
			}
		case "function":
			field.AddHeading(record, loader.FunctionHeading, element.First("term").Text(), cmp.Or(authorityOf(element.First("term")), authorityOf(element)))
			field.Add(&record.Notes, field.Labelled("Function", prose(element.First("descriptiveNote"))))
		case "places", "functions", "occupations", "legalStatuses", "mandates", "languagesUsed", "localDescriptions", "demographicDescriptions":
			readDescription(record, element)
		default:
			if label, known := noteLabels[element.Name]; known {
				field.Add(&record.Notes, field.Labelled(label, prose(element)))
			} else if element.HasText() {
				field.Add(&record.Unkept, element.Name)
			}
		}
	}
}

// authorityOf allows for the 2010 version, which has a term's id or address in vocabularySource.
func authorityOf(term *xmlstream.Node) loader.Authority {
	source := term.Attribute("vocabularySource")
	if id := term.Attribute("valueURI"); id != "" {
		return loader.Authority{ID: id, Scheme: source}
	}
	if strings.ContainsAny(source, "0123456789") {
		return loader.Authority{ID: source}
	}
	return loader.Authority{}
}

func addDates(record *loader.Record, group *xmlstream.Node) {
	for element := range group.Elements() {
		switch element.Name {
		case "dateSet":
			addDates(record, element)
		case "date":
			field.Add(&record.Dates, loader.Date{Text: element.Text(), Begin: element.Attribute("standardDate"), End: element.Attribute("standardDate")})
		case "dateRange":
			from, to := element.First("fromDate"), element.First("toDate")
			date := loader.Date{Begin: cmp.Or(from.Attribute("standardDate"), from.Text()), End: cmp.Or(to.Attribute("standardDate"), to.Text())}
			if date != (loader.Date{}) {
				date.Text = strings.TrimSpace(cmp.Or(from.Text(), date.Begin) + " - " + cmp.Or(to.Text(), date.End))
				field.Add(&record.Dates, date)
			}
		}
	}
}

func readRelations(record *loader.Record, relations *xmlstream.Node) {
	agent := record.Agent
	for relation := range relations.Elements("cpfRelation", "resourceRelation", "functionRelation", "relation") {
		target := relation.First("targetEntity")
		name, address := cmp.Or(relation.First("relationEntry").Text(), nameIn(target)), cmp.Or(relation.Address(), target.Attribute("valueURI"))
		kind := cmp.Or(relation.Attribute(relation.Name+"Type"), relation.First("relationType").Text())
		link := loader.Link{Address: address, Title: name}
		switch sort := text.Key(cmp.Or(target.Attribute("targetType"), relation.Name)); {
		case link == loader.Link{}:
		case strings.HasPrefix(sort, "function"):
			field.AddHeading(record, loader.FunctionHeading, name, loader.Authority{ID: address})
		case !strings.HasPrefix(sort, "resource"):
			field.Add(&agent.Relations, loader.Agent{Name: name, Kind: agentKinds[sort], Role: kind, Authority: loader.Authority{ID: address}})
		case slices.Contains([]string{"creatorof", "iscreatorof", "creator"}, text.Key(kind)):
			field.Add(&agent.Created, link)
		case strings.Contains(text.Key(kind), "subject"):
			field.Add(&agent.SubjectOf, link)
		default:
			field.Add(&record.Related, link)
		}
	}
}

// prose returns an element's text, with a line for each block.
func prose(element *xmlstream.Node) string {
	var gathered xmlstream.Text
	gather(&gathered, element)
	return text.StripMarkup(gathered.Take())
}

func gather(into *xmlstream.Text, element *xmlstream.Node) {
	for node := range element.Content() {
		switch node.Name {
		case "":
			into.Add(node.Characters)
		case "head", "address", "contact", "objectXMLWrap", "objectBinWrap":
		case "span", "reference":
			gather(into, node)
		case "p", "abstract", "item", "chronItem", "citation", "level", "descriptiveNote":
			into.Break()
			gather(into, node)
			into.Break()
		default:
			into.Space()
			gather(into, node)
			into.Space()
		}
	}
}
