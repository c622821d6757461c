package rows

import (
	"bytes"
	"iter"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// dialect is how a text file is split into cells.
type dialect struct {
	separator byte
	// literalQuotes is for files, such as CONTENTdm's, in which a quote is only a character.
	literalQuotes bool
	// declarationSize is the length of Excel's "sep=" line, which a spreadsheet does not show.
	declarationSize int
}

// separators are in order of preference: the rarer in prose, the earlier.
const separators = "\t;,|"

var separatorDeclaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^"?(?i:sep)=([\t[:punct:]])"?[ \t,;]*(?:\r\n|\r|\n)`)
})

func textSheet(file loader.File, options loader.Options, head []byte, rate func([]Row) int) *Sheet {
	var best dialect
	var bestPreview []Row
	bestRating := -1
	for _, candidate := range candidateDialects(head) {
		first := preview(candidate.split(bytes.NewReader(head), file.Name))
		if rating := rate(first); rating > bestRating {
			best, bestPreview, bestRating = candidate, first, rating
		}
	}
	settled := sync.OnceValue(func() dialect {
		best.literalQuotes = best.separator == '\t' && hasLiteralQuotes(file, options, best)
		return best
	})
	return &Sheet{
		Separator: best.separator,
		Preview:   bestPreview,
		Rows:      func(sink loader.Sink) iter.Seq2[Row, error] { return settled().read(file, options, sink) },
	}
}

func candidateDialects(head []byte) []dialect {
	if match := separatorDeclaration().FindSubmatch(head); match != nil {
		return []dialect{{separator: match[1][0], declarationSize: len(match[0])}}
	}
	var candidates []dialect
	for _, separator := range []byte(separators) {
		if bytes.IndexByte(head, separator) >= 0 {
			candidates = append(candidates, dialect{separator: separator})
		}
	}
	if len(candidates) == 0 {
		return []dialect{{separator: '\t'}}
	}
	return candidates
}

func (d dialect) read(file loader.File, options loader.Options, sink loader.Sink) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		content, err := text.Open(file, options, sink)
		if err != nil {
			yield(Row{}, err)
			return
		}
		defer content.Close()
		d.split(content, file.Name)(yield)
	}
}

// hasLiteralQuotes reports whether a tab-delimited file was written without quoting: its header has no
// quotes, each line after it is a whole row, and some cell opens a quote as no writer of quotes would.
func hasLiteralQuotes(file loader.File, options loader.Options, tabs dialect) bool {
	tabs.literalQuotes = true
	width, strayQuote := 0, false
	for row, err := range tabs.read(file, options, nil) {
		switch {
		case err != nil:
			return strayQuote
		case len(row.Cells) > width && !strayQuote:
			if strings.HasPrefix(row.Cells[0], `"`) && strings.HasSuffix(row.Cells[len(row.Cells)-1], `"`) {
				return false
			}
			width = len(row.Cells)
		case len(row.Cells) != width && !row.Unterminated:
			return false
		}
		cells := row.Cells
		if row.Unterminated {
			cells = cells[:len(cells)-1] // The last may be a quoted cell that was cut short.
		}
		strayQuote = strayQuote || slices.ContainsFunc(cells, opensStrayQuote)
	}
	return strayQuote
}

func opensStrayQuote(cell string) bool {
	rest, opened := strings.CutPrefix(cell, `"`)
	inside, closed := strings.CutSuffix(rest, `"`)
	return opened && (!closed || strings.Contains(strings.ReplaceAll(inside, `""`, ""), `"`))
}
