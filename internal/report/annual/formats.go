package annual

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/ricograph/ricograph/internal/report"
)

// Write writes the document as html or xlsx, and its figures in the other report.Formats.
func (r *Return) Write(to report.Destination, format string) error {
	switch {
	case format == "html":
		return r.writePage(to)
	case format == "xlsx" && !to.IsTerminal:
		return r.writeWorkbook(to)
	case format == "json":
		return r.writeJSON(to)
	}
	summary := r.summary()
	summary.Remarks = slices.Concat(r.Caveats, r.Coverage, []string{"For the whole return, add --output return.xlsx or --output return.html."})
	return summary.Write(to, format)
}

func (r *Return) writeJSON(out io.Writer) error {
	document := struct {
		Report   string                 `json:"report"`
		Since    string                 `json:"since"`
		Until    string                 `json:"until"`
		Unit     string                 `json:"unit"`
		Figures  map[string]json.Number `json:"figures"`
		Notes    []string               `json:"notes"`
		Sections []json.RawMessage      `json:"sections"`
	}{report.Annual, r.Since, r.Until, r.Unit, map[string]json.Number{}, slices.Concat(r.Caveats, r.Coverage), nil}
	for _, figure := range r.figures() {
		document.Figures[figure.Name] = json.Number(exact(figure.Number))
	}
	for _, section := range r.Sections {
		var table bytes.Buffer
		if err := section.Table.WriteJSON(&table); err != nil {
			return fmt.Errorf("%s: %w", section.Title, err)
		}
		document.Sections = append(document.Sections, table.Bytes())
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}
