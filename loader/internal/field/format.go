package field

import (
	"strings"

	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
)

var (
	// technical matches what dc:format says of a file and not of its size: its type, version and resolution.
	technical = units.Pattern(`(?i)\b<media-type>/[\w.+-]+|` +
		`\b<file-format>` +
		`(?:[ -]?(?:2000|v?\d(?:\.\d|[ab])?|8859-\d+)\b(?:$|[,;)])|\d*\b)|` +
		`\d[\d.,]*(?:\s*[x×]\s*\d[\d.,]*)?[\s-]*<resolution>\b`)
	// quantified matches a number before a word or a sign of length, a duration, or a number alone.
	quantified      = units.Pattern(`(?i)(?:^|[^\pL\d])\d[\d.,/]*\]?\s*[\pL"'”″½¼¾(]|\d?:\d\d\b|^[\d.,]+$`)
	digitsOrAddress = units.Pattern(`\d|://`)
)

// SplitFormat keeps, of the parts of a Dublin Core format between semicolons, those that are about more than a file's type.
// They are an extent if one of them holds a quantity, and otherwise genres.
func SplitFormat(format string) (extent string, genres []string) {
	var kept []string
	isExtent := false
	for part := range strings.SplitSeq(format, ";") {
		rest := technical().ReplaceAllLiteralString(part, " ")
		words := strings.TrimSpace(rest)
		counts := (quantified().MatchString(words) || StartsWithNumberWord(strings.TrimSpace(part))) && !strings.Contains(part, "://")
		if counts || rest == part && strings.TrimSpace(part) != "" {
			kept, isExtent = append(kept, part), isExtent || counts
		}
	}
	if isExtent {
		return strings.TrimSpace(strings.Join(kept, ";")), nil
	}
	for _, part := range kept {
		if !digitsOrAddress().MatchString(part) {
			Add(&genres, text.PlainLine(part))
		}
	}
	return "", genres
}
