// Package queries holds the canned reports, as SPARQL 1.1 in query-bank files.
// docs/reports.md describes the convention.
package queries

import "embed"

// Files are the query banks: the reports, the fragments they include, and the look-ups that support them.
//
//go:embed *.rq fragments/*.rq
var Files embed.FS
