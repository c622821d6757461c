package harvest

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest"
)

// maxIdlePages is how many pages in a row may bring nothing new.
const maxIdlePages = 100

// oaiFormat is found by its namespace or by a usual prefix.
type oaiFormat struct{ namespaces, prefixes string }

// oaiFormats go from the safest for totals, which has the hierarchy, to the least.
var oaiFormats = []oaiFormat{
	{"urn:isbn:1-931666-22-9 http://ead3.archivists.org/schema/", "oai_ead ead ead3 oai_ead3 ead2002"},
	{"http://www.loc.gov/mods/v3", "oai_mods mods"},
	{"http://www.loc.gov/MARC21/slim", "marcxml marc21"},
	{"http://purl.org/dc/terms/", "oai_qdc qdc oai_dcterms dcterms"},
	{"http://www.openarchives.org/OAI/2.0/oai_dc/", "oai_dc"},
}

// oaiError is one that the protocol defines.
type oaiError struct{ code, where, text string }

func (e *oaiError) Error() string {
	return fmt.Sprintf("%s: the site answered with the error %.40s: %.200q", e.where, e.code, e.text)
}

func isOAIError(err error, codes ...string) bool {
	refusal, ok := errors.AsType[*oaiError](err)
	return ok && (len(codes) == 0 || slices.Contains(codes, refusal.code))
}

// repository is a site that speaks OAI-PMH.
type repository struct {
	*site
	// deletions is "no", "transient" or "persistent".
	deletions string
	// layout writes a time as finely as the site takes it.
	layout string
	// now is the time of the site's last answer.
	now time.Time
}

func (s *site) fetchOAI(ctx context.Context) (path string, err error) {
	r := &repository{site: s, layout: time.DateOnly}
	identity, err := r.ask(ctx, "Identify", url.Values{})
	if err != nil {
		return "", err
	}
	if r.deletions = identity.first("deletedRecord").text(); r.deletions != "persistent" && r.deletions != "transient" {
		r.deletions = "no"
	}
	if strings.Contains(identity.first("granularity").text(), "hh") {
		r.layout = "2006-01-02T15:04:05Z"
	}
	prefixes := []string{s.request.Prefix}
	if s.request.Prefix == "" {
		if prefixes, err = r.prefixes(ctx); err != nil {
			return "", err
		}
	}
	for i, prefix := range prefixes {
		if s.request.Prefix = prefix; !s.request.OnlyChanges {
			s.notify(ingest.Information, "harvesting %s by OAI-PMH", prefix)
		}
		// A site may offer a format in which it has nothing, as AtoM does EAD until it has built its cache.
		path, err = r.harvest(ctx)
		if i == len(prefixes)-1 || !errors.Is(err, errNoRecords) && !isOAIError(err, "cannotDisseminateFormat") {
			break
		}
		s.notify(ingest.Warning, "the site gives no records as %s, so the next best format is tried", prefix)
	}
	return path, err
}

// prefixes lists the site's formats that can be read, the safest first.
func (r *repository) prefixes(ctx context.Context) (prefixes []string, err error) {
	offered, err := r.ask(ctx, "ListMetadataFormats", url.Values{})
	if isOAIError(err) {
		return []string{"oai_dc"}, nil // Every site has it.
	} else if err != nil {
		return nil, err
	}
	for _, known := range oaiFormats {
		for _, format := range offered.all("metadataFormat") {
			prefix := format.first("metadataPrefix").text()
			if !slices.Contains(prefixes, prefix) && (slices.Contains(strings.Fields(known.prefixes), strings.ToLower(prefix)) ||
				slices.Contains(strings.Fields(known.namespaces), format.first("metadataNamespace").text())) {
				prefixes = append(prefixes, prefix)
			}
		}
	}
	if len(prefixes) == 0 {
		return nil, errors.New("the site offers no EAD, MODS, MARCXML or Dublin Core; --prefix can name another format")
	}
	return prefixes, nil
}

// ask returns the element that answers a verb. It is empty for a list with no records.
func (r *repository) ask(ctx context.Context, verb string, arguments url.Values) (*element, error) {
	arguments.Set("verb", verb)
	address := at(r.address, r.address.Path, arguments)
	got, err := r.sendOpenly(ctx, call{address: address})
	if err != nil {
		return nil, err
	}
	where := r.describe(address)
	if !isOAI(got) && got.StatusCode == http.StatusOK {
		return nil, fmt.Errorf("%s: the reply is not OAI-PMH%s", where, r.excerpt(got))
	} else if !isOAI(got) || got.isDenied() {
		return nil, r.refusal(got)
	}
	body, err := r.body()
	if err != nil {
		return nil, err
	}
	page, err := parsePage(body)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", where, err)
	}
	if r.now, err = time.Parse(time.RFC3339, page.first("responseDate").text()); err != nil {
		r.now = got.date()
	}
	switch refusal := page.first("error"); {
	case refusal.attribute("code") == "noRecordsMatch":
		return &element{}, nil
	case refusal.whole != nil:
		return nil, &oaiError{code: refusal.attribute("code"), where: where, text: r.hide(refusal.text())}
	case got.StatusCode != http.StatusOK:
		return nil, r.refusal(got)
	case page.first(verb).whole == nil:
		return nil, fmt.Errorf("%s: the reply has no %s", where, verb)
	}
	return page.first(verb), nil
}

// list goes through a list from a token, or from its start. visit is given each page and the token of the next, and says whether the page had news.
func (r *repository) list(ctx context.Context, verb string, arguments url.Values, token string, visit func(page *element, next string) (bool, error)) error {
	if arguments.Set("metadataPrefix", r.request.Prefix); r.request.Set != "" {
		arguments.Set("set", r.request.Set)
	}
	tokens, idle := map[string]bool{}, 0
	for {
		if tokens[token] = true; token != "" {
			arguments = url.Values{"resumptionToken": {token}}
		}
		page, err := r.ask(ctx, verb, arguments)
		if err != nil {
			return err
		}
		token = page.first("resumptionToken").text()
		if size, err := strconv.Atoi(page.first("resumptionToken").attribute("completeListSize")); err == nil && verb == "ListRecords" {
			r.progress.Total = size
		}
		news, err := visit(page, token)
		if idle++; news {
			idle = 0
		}
		switch {
		case err != nil || token == "":
			return err
		// Some sites keep their place themselves, and give one token throughout.
		case tokens[token] && !news:
			return fmt.Errorf("the resumptionToken %.100q leads round in a loop", token)
		case idle == maxIdlePages:
			return fmt.Errorf("%s in a row brought nothing new, which is the limit; the last had the resumptionToken %.100q", display.Count(idle, "page"), token)
		}
	}
}
