package report

import (
	"crypto/sha256"
	"encoding/hex"
	"time"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/backend"
)

// SourceTable lists sources.
func SourceTable(sources []backend.Source) *Table {
	table := &Table{Name: "sources", Bar: -1, Columns: []Column{
		{Name: "name"}, {Name: "format"}, {Name: "records", Numeric: true}, {Name: "files", Numeric: true},
		{Name: "sha256"}, {Name: "loaded"}, {Name: "edited"}, {Name: "graph", Detail: true},
	}}
	for _, source := range sources {
		edited := ""
		if source.Edited {
			edited = "yes"
		}
		table.Rows = append(table.Rows, []Cell{
			{Text: source.Name}, {Text: source.Format},
			numberCell(apd.New(int64(source.Records), 0)), numberCell(apd.New(int64(len(source.Files)), 0)),
			{Text: contentDigest(source.Files)}, {Text: source.LoadedAt.Format(time.RFC3339)}, {Text: edited},
			{Text: source.Graph, IsIRI: true},
		})
	}
	return table
}

// contentDigest is a lone file's SHA-256, or that of several files' digests in order.
func contentDigest(files []backend.SourceFile) string {
	if len(files) == 1 {
		return files[0].SHA256
	}
	digest := sha256.New()
	for _, file := range files {
		digest.Write([]byte(file.SHA256))
	}
	return hex.EncodeToString(digest.Sum(nil))
}
