package main

import (
	"cmp"
	"context"
	_ "embed"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/history"
	"github.com/ricograph/ricograph/internal/sparql"
)

const prefixes = `PREFIX rico: <https://www.ica.org/standards/RiC/ontology#>
PREFIX rg: <https://ricograph.github.io/ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX text: <http://jena.apache.org/text#>
`

// The queries that have targets of their own.
const (
	sumByType    = "sum-by-type"
	linearMetres = "linear-metres"
	wordSearch   = "word-search"
)

// historyGraph is not exported, so no peer has it or can answer the report that reads it.
var historyGraph = "<" + history.Graph(backend.DefaultBase) + ">"

const readsHistory = "changes"

//go:embed adhoc.rq
var adHocBank string

// anyStore names the wording for a store that has none of its own.
const anyStore = "any"

type query struct {
	name, text string
	infer      bool
	// wordings are by store, if the text needs more than SPARQL.
	wordings map[string]string
}

func (q query) wordedFor(store string) query {
	return query{name: q.name, text: cmp.Or(q.wordings[store], q.wordings[anyStore], q.text)}
}

func (q query) givesGraph() bool { return strings.Contains(q.text, "\nCONSTRUCT") }

// examples are what the queries that need a record, a source or a holder are asked about.
type examples struct{ collection, leaf, source, holder string }

// chooseExamples takes the top-level record with the most records beneath it, and one of the deepest of those.
func chooseExamples(ctx context.Context, endpoint string) (examples, error) {
	top, err := firstRow(ctx, endpoint, `SELECT ?top ?source ?holder WHERE {
		?top rico:directlyIncludes+ ?record ; rg:file/rg:sourceName ?source ; rico:hasOrHadHolder/rico:name ?holder .
		FILTER NOT EXISTS { ?top rico:isDirectlyIncludedIn ?parent }
	} GROUP BY ?top ?source ?holder ORDER BY DESC(COUNT(*)) ?top ?holder LIMIT 1`)
	if err != nil {
		return examples{}, err
	}
	leaf, err := firstRow(ctx, endpoint, `SELECT ?record WHERE {
		`+top[0].String()+` rico:directlyIncludes+ ?record . ?record rico:isDirectlyIncludedIn+ ?above
	} GROUP BY ?record ORDER BY DESC(COUNT(*)) ?record LIMIT 1`)
	if err != nil {
		return examples{}, err
	}
	return examples{collection: top[0].Value, leaf: leaf[0].Value, source: top[1].Value, holder: top[2].Value}, nil
}

func adHocQueries(about examples) []query {
	return readBank(adHocBank, "{{.Collection}}", "<"+about.collection+">", "{{.Leaf}}", "<"+about.leaf+">")
}

// readBank takes pairs of a placeholder and its text.
func readBank(bank string, fillings ...string) (queries []query) {
	for _, entry := range strings.Split(strings.NewReplacer(fillings...).Replace(bank), "\n# tag: ")[1:] {
		wordings := strings.Split(entry, "\n# for: ")
		name, text, _ := strings.Cut(wordings[0], "\n")
		q := query{name: name, text: prefixes + text, infer: strings.HasPrefix(text, "# infer\n"), wordings: map[string]string{}}
		for _, wording := range wordings[1:] {
			store, text, _ := strings.Cut(wording, "\n")
			q.wordings[store] = prefixes + text
		}
		queries = append(queries, q)
	}
	return queries
}

// cannedReport is one `ricograph report`, as its arguments and as the options that they mean.
type cannedReport struct {
	name      string
	arguments []string
	query     *report.Query
	options   report.Options
}

// cannedReports are all in the bank, and the headline with each of its options.
func cannedReports(about examples) (all []cannedReport, err error) {
	bank, err := report.OpenBank()
	if err != nil {
		return nil, err
	}
	for _, q := range bank.Reports() {
		one := cannedReport{name: q.Name, arguments: []string{q.Name}, query: q}
		if q.NeedsRecord {
			one.arguments, one.options.Within = append(one.arguments, about.collection), about.collection
		}
		if q.NeedsSince {
			one.arguments, one.options.Since = append(one.arguments, "--since", "2000"), "2000"
		}
		all = append(all, one)
	}
	with := func(options report.Options, arguments ...string) cannedReport {
		return cannedReport{linearMetres + " " + arguments[0], append(arguments, linearMetres), report.Headline(), options}
	}
	return append(all,
		with(report.Options{Estimate: true}, "--estimate"),
		with(report.Options{Sources: []string{about.source}}, "--source", about.source),
		with(report.Options{Holder: about.holder}, "--holder", about.holder),
		with(report.Options{Within: about.collection}, "--within", about.collection)), nil
}

// queryMix is the ad hoc queries and the canned reports that a peer can answer, as they are worded for the store in a folder.
func queryMix(ctx context.Context, folder string, about examples) ([]query, error) {
	reports, err := cannedReports(about)
	if err != nil {
		return nil, err
	}
	engine, err := sparql.New(sparql.Options{UnionDefaultGraph: true})
	if err != nil {
		return nil, err
	}
	store := &embedded.Backend{Folder: folder, Engine: engine}
	defer store.Close()
	queries := adHocQueries(about)
	for _, one := range reports {
		table, err := one.query.Run(ctx, store, one.options)
		if err != nil {
			return nil, err
		}
		if one.name != readsHistory {
			queries = append(queries, query{name: one.name, text: table.Query})
		}
	}
	return queries, nil
}
