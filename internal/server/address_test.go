package server

import (
	"net/http"
	"net/url"
	"path/filepath"
	"testing"

	"github.com/ricograph/ricograph/internal/ingest/harvest"
	"github.com/ricograph/ricograph/internal/testrig/sites"
)

func TestAnAddressIsFetchedOnceAndOnlyForAWriter(t *testing.T) {
	site, mirrors := sites.ArchivesSpace(t, sites.Record{ID: 1, Title: "Mill", Metres: "2"}), t.TempDir()
	server := start(t, storeOf(t), Options{Rules: writable.Rules, Harvester: harvest.Harvester{Folder: mirrors}})
	server.do(http.MethodPost, "/add/address", "address="+url.QueryEscape(site.URL), "Content-Type", formType).want(http.StatusUnauthorized)
	server.get("/add/address?address="+url.QueryEscape(site.URL), bearer...).want(http.StatusSeeOther)
	if asked := site.Requests(); len(asked) > 0 {
		t.Fatalf("the site was asked for %v", asked)
	}
	_, page := server.outcome(server.submit("/add/address", "address", "file:///none.csv"))
	page.want(http.StatusOK, "not an http or https URL")
	_, page = server.outcome(server.submit("/add/address", "address", site.URL))
	page.want(http.StatusOK, "Give a sign-in")

	job, page := server.outcome(server.submit("/add/address", "address", site.URL, "user", sites.User, "password", sites.Password))
	page.want(http.StatusOK, "Ready to load", "2.00 linear metres").without(sites.Password)
	site.Requests()
	server.outcome(server.submit(job, "do", "load"))
	if server.wantTotal("2"); len(site.Requests()) > 0 {
		t.Error("the load fetched again what the preview had")
	}

	site.Put(sites.Record{ID: 2, Title: "Forge", Metres: "3"})
	name := must(server.store.Sources(t.Context()))[0].Name
	_, page = server.outcome(server.submit("/sources/refresh", "source", name))
	page.want(http.StatusOK, "Not refreshed", "Give a sign-in")
	server.get("/sources/refresh?source="+name, bearer...).want(http.StatusOK, `type="password"`)
	server.outcome(server.submit("/sources/refresh", "source", name, "user", sites.User, "password", sites.Password))
	server.wantTotal("5")
	server.outcome(server.submit("/sources/remove", "source", name))
	if left := must(filepath.Glob(filepath.Join(mirrors, "*", "*"))); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}
