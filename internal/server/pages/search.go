package pages

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

const (
	hitsPerPage = 25
	// maxHits is one less than the search query's LIMIT, and maxWords the number of its placeholders.
	maxHits, maxWords = 1000, 6
	maxSearchBytes    = 1000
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
		err = s.read(request, func(r reading) error {
			rows, err := r.rows("search", searchTerms(text))
			if err != nil {
				return err
			}
			page.Pager.More = len(rows) > maxHits
			page.Hits, err = r.summaries(pageOf(page.Pager, firstColumn(rows[:min(len(rows), maxHits)])), true)
			return err
		})
	}
	if err != nil {
		return err
	}
	return render(reply, "search", &page)
}

// searchTerms gives a pattern for each word. Those beyond the last placeholder join it, in their order.
func searchTerms(text string) report.Terms {
	values := report.Terms{"Text": {rdf.String(strings.ToLower(text))}}
	words := strings.SplitN(text, " ", maxWords)
	// The longest word is likely to be the rarest, and so the best to try first.
	slices.SortStableFunc(words, func(a, b string) int { return len(b) - len(a) })
	for i := range maxWords {
		name := fmt.Sprint("Word", i+1)
		if values[name] = nil; i < len(words) {
			values[name] = []rdf.Term{rdf.String(patternFor(words[i]))}
		}
	}
	return values
}

// accented lists the Latin letters that each plain one stands for in a search.
var accented = sync.OnceValue(func() map[rune]string {
	letters := map[rune]string{'\'': "’", '’': "'"}
	for letter := 'À'; letter <= 'ž'; letter++ {
		if plain := []rune(norm.NFD.String(string(letter)))[0]; plain < unicode.MaxASCII {
			letters[unicode.ToLower(plain)] += string(letter)
		}
	}
	return letters
})

// patternFor matches a word as text, with or without accents.
func patternFor(word string) string {
	var pattern strings.Builder
	for _, letter := range strings.ToLower(word) {
		switch others := accented()[letter]; {
		case letter == ' ':
			pattern.WriteString(".*")
		case others != "":
			pattern.WriteString("[" + string(letter) + others + "]")
		default:
			pattern.WriteString(regexp.QuoteMeta(string(letter)))
		}
	}
	return pattern.String()
}
