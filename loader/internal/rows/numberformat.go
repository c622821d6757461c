package rows

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
)

// unformatted is no format's id, so excelize leaves the value alone. Its "General" rounds a barcode to ten digits.
const unformatted = -1

// showPlainValues replaces the workbook's number formats, in memory. Streamed rows carry
// no cell types, so this is the way to get unrounded numbers and ISO dates from them.
func showPlainValues(workbook *excelize.File) {
	if workbook.Styles == nil || workbook.Styles.CellXfs == nil {
		return
	}
	plainIDs := map[int]int{}
	if workbook.Styles.NumFmts != nil {
		for _, format := range workbook.Styles.NumFmts.NumFmt {
			plainIDs[format.NumFmtID] = format.NumFmtID
			if format.FormatCode, format.FormatCode16 = plainFormat(format.FormatCode), ""; format.FormatCode == "" {
				plainIDs[format.NumFmtID] = unformatted
			}
		}
	}
	for index, style := range workbook.Styles.CellXfs.Xf {
		style.NumFmtID = cmp.Or(style.NumFmtID, new(0))
		id, custom := plainIDs[*style.NumFmtID]
		if !custom {
			id = plainBuiltInFormat(*style.NumFmtID)
		}
		workbook.Styles.CellXfs.Xf[index].NumFmtID = &id
	}
}

// plainBuiltInFormat knows the formats by their numbers in ECMA-376, part 1, 18.8.30.
func plainBuiltInFormat(id int) int {
	const shortDate, monthAndYear = 14, 17
	switch {
	case id == monthAndYear, id >= 18 && id <= 21, id >= 45 && id <= 47:
		return id // A time stays as shown: "7:03" was typed for minutes as often as for hours.
	case id >= 14 && id <= 16, id == 22, id >= 27 && id <= 31, id >= 34 && id <= 36, id >= 50 && id <= 58:
		return shortDate
	}
	return unformatted
}

var (
	formatLiterals = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\\.|[_*].|\[[^\]hms][^\]]*\]|general|am/pm`) })
	formatUnit     = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:\\? )*("[^"]*\pL[^"]*"|(?:\\[\pL .])*\\\pL(?:\\\.)?)$`)
	})
)

// plainFormat keeps what a custom format adds to the value: a date's precision, leading zeros, or a unit.
// It returns "" for a format that adds nothing.
func plainFormat(code string) string {
	positive, _, _ := strings.Cut(code, ";")
	symbols := formatLiterals().ReplaceAllString(strings.ToLower(positive), "")
	switch {
	case strings.Contains(symbols, "d"):
		return "yyyy-mm-dd"
	case strings.Contains(symbols, "y") && strings.Contains(symbols, "m"):
		return "yyyy-mm"
	case strings.Contains(symbols, "y"):
		return "yyyy"
	case strings.ContainsAny(symbols, "hs"), len(positive) > 1 && strings.Trim(positive, "0") == "":
		return code
	}
	if match := formatUnit().FindStringSubmatch(positive); match != nil {
		return `0.0#######" ` + strings.TrimSpace(strings.NewReplacer(`"`, "", `\`, "").Replace(match[1])) + `"`
	}
	return ""
}
