package main

import (
	"context"
	_ "embed"
	"encoding/csv"
	"strings"
)

const prefixes = `PREFIX rico: <https://www.ica.org/standards/RiC/ontology#>
PREFIX rg: <https://ricograph.github.io/ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
`

// The queries that have targets of their own.
const (
	sumByType    = "sum-by-type"
	linearMetres = "linear-metres"
)

//go:embed adhoc.rq
var adHocBank string

type query struct{ name, text string }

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

func adHocQueries(about examples) (queries []query) {
	bank := strings.NewReplacer("{{.Collection}}", "<"+about.collection+">", "{{.Leaf}}", "<"+about.leaf+">").Replace(adHocBank)
	for _, entry := range strings.Split(bank, "# tag: ")[1:] {
		name, text, _ := strings.Cut(entry, "\n")
		queries = append(queries, query{name, prefixes + text})
	}
	return queries
}

// queryMix is the ad hoc queries, every canned report, and the headline report with each of its options.
func queryMix(ctx context.Context, tool ricograph, endpoint string) ([]query, error) {
	about, err := chooseExamples(ctx, endpoint)
	if err != nil {
		return nil, err
	}
	list, err := tool.run(ctx, "report", "--format", "csv")
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(list)).ReadAll()
	if err != nil {
		return nil, err
	}
	var commands [][]string
	for _, row := range rows[1:] {
		if row[0] == "explain" {
			commands = append(commands, []string{row[0], about.collection})
		} else {
			commands = append(commands, row[:1])
		}
	}
	commands = append(commands,
		[]string{linearMetres, "--estimate"}, []string{linearMetres, "--source", about.source},
		[]string{linearMetres, "--holder", about.holder}, []string{linearMetres, "--within", about.collection})
	queries := adHocQueries(about)
	for _, command := range commands {
		q := query{name: command[0]}
		if len(command) > 1 && strings.HasPrefix(command[1], "--") {
			q.name += " " + command[1]
		}
		if q.text, err = tool.run(ctx, append([]string{"report", "--format", "sparql"}, command...)...); err != nil {
			return nil, err
		}
		queries = append(queries, q)
	}
	return queries, nil
}
