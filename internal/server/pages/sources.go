package pages

import (
	"net/http"
	"net/url"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

type sourcesPage struct {
	frame
	Sources []sourceEntry
	Pager   *pager
}

type sourceEntry struct {
	backend.Source
	Address, Download string
}

func sourceAddress(name string) string {
	return reportAddress("collections", url.Values{"source": {name}})
}

func (s *Site) sources(reply *exchange.Reply, request *http.Request) (err error) {
	page := sourcesPage{frame: frame{Title: "Sources", Section: "/sources"}}
	if page.Pager, err = pagerOf(request, rowsPerPage); err != nil {
		return err
	}
	var sources []backend.Source
	err = s.read(request, func(r reading) (err error) {
		sources, err = r.store.Sources(r.ctx)
		return err
	})
	if err != nil {
		return err
	}
	for _, source := range pageOf(page.Pager, sources) {
		page.Sources = append(page.Sources, sourceEntry{source, sourceAddress(source.Name), resourceAddress(source.Graph) + "&format=turtle"})
	}
	return render(reply, "sources", &page)
}

// sourcePage asks before a source is changed.
type sourcePage struct {
	frame
	Source backend.Source
}

// chosenSource finds the source that a form or an address names.
func (s *Site) chosenSource(request *http.Request) (source backend.Source, form url.Values, err error) {
	if form = request.URL.Query(); request.Method == http.MethodPost {
		if form, err = s.formOf(request); err != nil {
			return source, nil, err
		}
	}
	sources, err := s.Store.Sources(request.Context())
	if err != nil {
		return source, nil, err
	}
	if source, err = backend.FindSource(sources, form.Get("source")); err != nil {
		return source, nil, exchange.Failf(http.StatusNotFound, "there is no source %q", form.Get("source"))
	}
	return source, form, nil
}

func (s *Site) remove(reply *exchange.Reply, request *http.Request) error {
	source, _, err := s.chosenSource(request)
	if err != nil {
		return err
	}
	if request.Method != http.MethodPost {
		return render(reply, "remove", &sourcePage{frame{Title: "Remove a source", Section: "/sources"}, source})
	}
	job, err := s.Desk.Remove(source.Name)
	return showJob(reply, request, job, err)
}

// refresh asks first only for credentials.
func (s *Site) refresh(reply *exchange.Reply, request *http.Request) error {
	source, form, err := s.chosenSource(request)
	switch {
	case err != nil:
		return err
	case source.Harvest == nil:
		return exchange.Failf(http.StatusBadRequest, "%q came from files, not from an address; replace it with newer ones", source.Name)
	case request.Method != http.MethodPost:
		return render(reply, "refresh", &sourcePage{frame{Title: "Refresh a source", Section: "/sources"}, source})
	}
	job, err := s.Desk.Refresh(source.Name, credentialsOf(form))
	return showJob(reply, request, job, err)
}
