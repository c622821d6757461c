package pages

import (
	"net/http"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

const (
	hitsPerPage, maxHits = 25, 1000
	maxSearchBytes       = 1000
	// shortestStem is the length from which a word also finds longer ones.
	shortestStem = 3
	// excerptReach is how many words of a note are shown on each side of a match.
	excerptReach = 12
)

type searchPage struct {
	frame
	Text  string
	Hits  []summary
	Pager *pager
}

func (s *Site) search(reply *exchange.Reply, request *http.Request) (err error) {
	text := strings.Join(strings.Fields(norm.NFC.String(strings.ToValidUTF8(request.URL.Query().Get("q"), " "))), " ")
	page := searchPage{frame: frame{Title: "Search", Section: "/search"}, Text: text}
	if page.Pager, err = pagerOf(request, hitsPerPage); err != nil {
		return err
	}
	if len(text) > maxSearchBytes {
		return exchange.Failf(http.StatusBadRequest, "that is too long to search for; try a few words of it")
	}
	if text != "" {
		if err := s.read(request, page.find); err != nil {
			return err
		}
	}
	return render(reply, "search", &page)
}

func (p *searchPage) find(r reading) error {
	rows, err := r.rows("search", report.Terms{"Text": {rdf.String(p.Text)}, "Words": {rdf.String(asStems(p.Text))}})
	if err != nil {
		return err
	}
	var found []rdf.Term
	matched := map[rdf.Term]string{}
	for _, row := range rows {
		if _, again := matched[row[0]]; !again {
			found, matched[row[0]] = append(found, row[0]), row[1].Value
		}
	}
	p.Pager.More = len(found) > maxHits
	found = pageOf(p.Pager, found[:min(len(found), maxHits)])
	p.Hits, err = r.summaries(found, true)
	for i := range p.Hits {
		if hit, text := &p.Hits[i], matched[found[i]]; text != hit.Name.Text && !strings.Contains(hit.Identifier, text) {
			hit.Excerpt = excerpt(text, p.Text)
		}
	}
	return err
}

// asStems lets "letter" find "letters". A search with quotation marks is taken as it is written.
func asStems(text string) string {
	if strings.Contains(text, `"`) {
		return text
	}
	words := strings.Fields(text)
	for i, word := range words {
		if utf8.RuneCountInString(word) >= shortestStem && word != "AND" {
			words[i] = strings.TrimRight(word, "*") + "*"
		}
	}
	return strings.Join(words, " ")
}

// excerpt is the part of a text around the first word that starts as the search's longest does.
func excerpt(text, search string) string {
	stem := ""
	for word := range dataset.Words(rdf.String(search)) {
		if len(word) > len(stem) {
			stem = string(word)
		}
	}
	words, at := strings.Fields(text), -1
	for i := 0; i < len(words) && at < 0; i++ {
		for word := range dataset.Words(rdf.String(words[i])) {
			if strings.HasPrefix(string(word), stem) {
				at = i
			}
		}
	}
	first, end := max(0, at-excerptReach), min(len(words), at+excerptReach+1)
	shown := strings.Join(words[first:end], " ")
	if first > 0 {
		shown = "… " + shown
	}
	if end < len(words) {
		shown += " …"
	}
	return shown
}
