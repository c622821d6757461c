package aspace

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
)

type extent struct {
	Publish          flag  `json:"publish"`
	Portion          value `json:"portion"`
	Number           value `json:"number"`
	Type             value `json:"extent_type"`
	ContainerSummary value `json:"container_summary"`
	PhysicalDetails  value `json:"physical_details"`
	Dimensions       value `json:"dimensions"`
	// Inherited marks an ancestor's extent, which the public interface copies to a record without one.
	Inherited *reference `json:"_inherited"`
}

var plainNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\d{0,12}\.?\d{1,12}$`) })

func addExtents(extents []extent, record *loader.Record) {
	for index, one := range extents {
		target := record
		if one.Publish.isNo() {
			target = field.Private(record)
		}
		if one.Inherited == nil {
			one.addTo(target, slices.Contains(extents[:index], one))
		}
	}
}

// addTo counts a part again if it is repeated.
func (e extent) addTo(record *loader.Record, repeated bool) {
	e.Number = value(sheet.PlainFigure(string(e.Number)))
	coverage, unit := sheet.Coverage(string(e.Portion)), code(e.Type)
	measure := strings.TrimSpace(line(e.Number) + " " + unit)
	if measure != "" {
		// The number is typed by hand. "1.250 linear feet" is surely a fraction, but "1.250 items" is a thousand.
		isFraction := strings.Contains(string(e.Number), ".") && plainNumber().MatchString(string(e.Number)) && isMeasured(unit)
		record.Extents = append(record.Extents, loader.Statement{
			Text: measure, Coverage: coverage, DecimalPoint: isFraction, Adds: repeated && coverage == loader.Part,
		})
	}
	if summary := text.WithoutInternal(string(e.ContainerSummary)); summary != "" {
		record.Extents = append(record.Extents, loader.Statement{Text: summary, Coverage: coverage, Restates: measure != ""})
	}
	if e.Dimensions != "" {
		size := field.Dimensions(text.WithoutInternal(string(e.Dimensions)))
		size.Coverage = coverage
		record.Extents = append(record.Extents, size)
	}
	details := paragraphs(values{e.PhysicalDetails})
	field.Add(&record.Notes, details...)
	field.Add(&record.PhysicalDescription, details...)
}

func isMeasured(unit string) bool { return units.Within(unit).Kind != units.Counted }

type deaccession struct {
	Scope   value    `json:"scope"`
	Date    date     `json:"date"`
	Extents []extent `json:"extents"`
}

// addDeaccessions leaves out their descriptions, reasons and container summaries, which may tell of the donor.
func (m *model) addDeaccessions(record *loader.Record) {
	var removed []extent
	for _, one := range m.Deaccessions {
		var measured loader.Record
		for index, size := range one.Extents {
			if size.Number != "" {
				one.Extents[index].ContainerSummary = ""
			}
		}
		addExtents(one.Extents, &measured)
		whole := sheet.Coverage(string(one.Scope)) == loader.Whole
		record.Deaccessions = append(record.Deaccessions, loader.Deaccession{Date: one.Date.read(), Whole: whole, Extents: measured.Extents})
		if removed = append(removed, one.Extents...); whole {
			record.Gone = "deaccessioned"
		}
	}
	left, taken := less(m.Extents, removed)
	if record.Gone != "" || len(taken) == 0 {
		return
	}
	var instead loader.Record
	addExtents(left, &instead)
	record.Doubts = append(record.Doubts, loader.Doubt{
		Kind: loader.MayHaveLeft, Statement: strings.Join(taken, "; "), Instead: instead.Extents,
		Question: fmt.Sprintf("A deaccession removed %s. Has the extent been reduced since? It was counted as it stands.", strings.Join(taken, " and ")),
	})
}

// less subtracts each removal from the first extent of its type. One larger than the extent has plainly been taken off already.
func less(stated, removed []extent) (left []extent, taken []string) {
	left = slices.Clone(stated)
	number := func(e extent) *big.Rat {
		if !plainNumber().MatchString(string(e.Number)) {
			return nil
		}
		parsed, _ := new(big.Rat).SetString(string(e.Number))
		return parsed
	}
	for _, removal := range removed {
		amount := number(removal)
		index := slices.IndexFunc(left, func(e extent) bool {
			return amount != nil && text.Key(string(e.Type)) == text.Key(string(removal.Type)) && number(e) != nil && number(e).Cmp(amount) >= 0
		})
		if index < 0 || amount.Sign() == 0 || !units.Within(code(removal.Type)).IsLength() {
			continue
		}
		rest := new(big.Rat).Sub(number(left[index]), amount)
		places, _ := rest.FloatPrec()
		left[index].Number, left[index].ContainerSummary = value(rest.FloatString(places)), ""
		taken = append(taken, line(removal.Number)+" "+code(removal.Type))
	}
	return left, taken
}
