package main

import (
	"context"
	_ "embed"
	"strings"
)

//go:embed wordings.rq
var wordingBank string

// measureWordings times one join in each of its wordings.
func measureWordings(ctx context.Context, s settings, endpoint string) (c comparison, err error) {
	rows, err := allRows(ctx, endpoint, `SELECT DISTINCT (LCASE(STR(?name)) AS ?key) WHERE {
		?record rico:title ?title . ?agent rico:name ?name FILTER (LCASE(STR(?title)) = LCASE(STR(?name)))
	}`)
	if err != nil {
		return c, err
	}
	var names []string
	for _, row := range rows {
		names = append(names, row[0].String())
	}
	c.headings = [3]string{"wording", "time", "the plain one"}
	wordings := readBank(wordingBank, "{{.Names}}", strings.Join(names, ", "))
	plain := timeQuery(ctx, s, endpoint, wordings[0])
	for _, q := range wordings[1:] {
		c.add(q.name, timeQuery(ctx, s, endpoint, q), plain)
	}
	return c, nil
}

// measureWordSearch times text:query against the same search with CONTAINS.
func measureWordSearch(ctx context.Context, s settings, endpoint string) (c comparison) {
	c.headings = [3]string{"search", "text:query", "CONTAINS"}
	for _, q := range adHocQueries(examples{}) {
		if q.name == wordSearch {
			c.add(q.name, timeQuery(ctx, s, endpoint, q), timeQuery(ctx, s, endpoint, q.wordedFor(anyStore)))
		}
	}
	return c
}
