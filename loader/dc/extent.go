package dc

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

func (d *description) addExtent(element *xmlstream.Node) {
	if written := strings.TrimRight(element.AsWritten(), "; "); written != "" {
		d.Extents = append(d.Extents, d.statement(written, element))
	}
}

func (d *description) addDimensions(element *xmlstream.Node) {
	if written := strings.TrimRight(element.AsWritten(), "; "); written != "" {
		d.Extents = append(d.Extents, loader.Statement{Text: written, Dimensions: true})
	}
}

// statement takes an extent in a second language for a translation of those in the first.
func (d *description) statement(written string, element *xmlstream.Node) loader.Statement {
	language := cmp.Or(element.Attribute("lang"), element.Attribute("language"))
	d.extentLanguage = cmp.Or(d.extentLanguage, language)
	return loader.Statement{Text: written, Restates: language != "" && language != d.extentLanguage}
}

var (
	// technical matches what dc:format says of a file and not of its size: its type, version and resolution.
	technical = regexp.MustCompile(`(?i)\b(?:application|audio|font|image|message|model|multipart|text|video)/[\w.+-]+|` +
		`\b(?:jpe?g|jp2|tiff?|png|gif|bmp|pdf(?:/a)?|mpe?g|mp[34]|m4[av]|wave?|aiff?|flac|mov|avi|html?|xml|docx?|txt|cpd|utf|iso)` +
		`(?:[ -]?(?:2000|v?\d(?:\.\d|[ab])?|8859-\d+)\b(?:$|[,;)])|\d*\b)|` +
		`\d[\d.,]*(?:\s*[x×]\s*\d[\d.,]*)?[\s-]*(?:dpi|ppi|ppp|bits?|[km]?hz|[km]bps|fps|rpm|px|pixels?)\b`)
	// quantified matches a number before a word or a sign of length, a duration, or a number alone.
	quantified      = regexp.MustCompile(`(?i)(?:^|[^\pL\d])\d[\d.,/]*\]?\s*[\pL"'”″½¼¾(]|\d?:\d\d\b|^[\d.,]+$`)
	digitsOrAddress = regexp.MustCompile(`\d|://`)
)

// addFormat keeps, of the parts between semicolons, those that are about more than a file's type.
// They are an extent if one of them holds a quantity, and otherwise genres.
func (d *description) addFormat(element *xmlstream.Node) {
	var kept []string
	isExtent := false
	for part := range strings.SplitSeq(element.AsWritten(), ";") {
		rest := technical.ReplaceAllLiteralString(part, " ")
		words := strings.TrimSpace(rest)
		counts := (quantified.MatchString(words) || field.StartsWithNumberWord(strings.TrimSpace(part))) && !strings.Contains(part, "://")
		if counts || rest == part && strings.TrimSpace(part) != "" {
			kept, isExtent = append(kept, part), isExtent || counts
		}
	}
	if isExtent {
		d.formats = append(d.formats, d.statement(strings.TrimSpace(strings.Join(kept, ";")), element))
		return
	}
	for _, part := range kept {
		if !digitsOrAddress.MatchString(part) {
			field.Add(&d.Genres, text.PlainLine(part))
		}
	}
}
