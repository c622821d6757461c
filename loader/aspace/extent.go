package aspace

import (
	"regexp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
)

type extent struct {
	Portion          value `json:"portion"`
	Number           value `json:"number"`
	Type             value `json:"extent_type"`
	ContainerSummary value `json:"container_summary"`
	PhysicalDetails  value `json:"physical_details"`
	Dimensions       value `json:"dimensions"`
}

var (
	portions = map[string]loader.Coverage{"whole": loader.Whole, "part": loader.Part}

	// The number is typed by hand. "1.250 linear feet" is surely a fraction, but "1.250 items" is a thousand.
	pointNumber  = regexp.MustCompile(`^\d*\.\d+$`)
	measuredUnit = regexp.MustCompile(`(?i)\b(?:linear|cubic|feet|foot|ft|inch(?:es)?|meters?|metres?|\w*bytes?|[kmgt]b|hours?)\b`)
)

func (e extent) addTo(record *loader.Record) {
	coverage := portions[text.Key(string(e.Portion))]
	// The API gives the code of a controlled value, such as linear_feet.
	unit := strings.ReplaceAll(line(e.Type), "_", " ")
	measure := strings.TrimSpace(line(e.Number) + " " + unit)
	if measure != "" {
		record.Extents = append(record.Extents, loader.Statement{
			Text: measure, Coverage: coverage,
			DecimalPoint: pointNumber.MatchString(string(e.Number)) && measuredUnit.MatchString(unit),
		})
	}
	if e.ContainerSummary != "" {
		record.Extents = append(record.Extents, loader.Statement{Text: string(e.ContainerSummary), Coverage: coverage, Restates: measure != ""})
	}
	if e.Dimensions != "" {
		size := field.Dimensions(string(e.Dimensions))
		size.Coverage = coverage
		record.Extents = append(record.Extents, size)
	}
	record.Notes = append(record.Notes, paragraphs(values{e.PhysicalDetails})...)
}
