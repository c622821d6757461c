package harvest

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"testing"

	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/testrig/sites"
)

// trees come to 3 metres that are public, and 4 more in a draft.
var trees = []sites.Record{
	{ID: 1, Title: "Estate", Metres: "1"}, {ID: 2, Parent: 1, Title: "Deeds", Metres: "0.5"},
	{ID: 3, Title: "Parish"}, {ID: 4, Parent: 3, Title: "Registers"}, {ID: 5, Parent: 4, Title: "Deeds", Metres: "2"},
	{ID: 6, Parent: 3, Title: "SECRET", Metres: "4", Draft: true},
}

func TestArchivesSpace(t *testing.T) {
	records := append([]sites.Record{{ID: 7, Title: "Gift", Accession: true}}, trees...)
	for id := 100; id < 400; id++ {
		records = append(records, sites.Record{ID: id, Parent: 2, Title: fmt.Sprint("Deed ", id)})
	}
	d, site := newDesk(t), sites.ArchivesSpace(t, records...)
	if err := d.load(Request{Address: site.URL}); !errors.Is(err, ErrCredentials) {
		t.Errorf("with no credentials: got %v", err)
	}
	onRequest(site, "id_set", 4, true, hangUp)
	d.expectError(d.load(Request{Address: site.URL, Credentials: login}), "after 202 records", "/repositories/2/archival_objects")
	site.Requests()
	onRequest(site, "id_set", 2, false, func(http.ResponseWriter) bool { site.Lapse(); return false })
	d.expect(d.load(Request{Address: site.URL, Credentials: login}), "7")
	d.expectNotice("/repositories/3/resources")
	if requests := site.Requests(); count(requests, "id_set") != 4 || count(requests, "login") != 2 || d.sources()[0].Records != 307 {
		t.Errorf("the resumed harvest gave %+v, with %.80q", d.sources(), requests)
	}

	site.Put(sites.Record{ID: 5, Parent: 4, Title: "Deeds", Metres: "10"}, sites.Record{ID: 8, Title: "New", Metres: "16"})
	d.expect(d.refresh(login), "31")
	if requests := site.Requests(); count(requests, "id_set") != 2 {
		t.Errorf("more than the changes was fetched: %.80q", requests)
	}
	site.Delete(8)
	d.expect(d.refresh(login), "15")
	onRequest(site, "/2/archival_objects", 1, true, answer(http.StatusForbidden, ""))
	d.expectError(d.refresh(login), "403")
	d.expect(nil, "15")
	d.expectNowhere(sites.Password)
	d.expectNowhere("s3ssion")
}

func TestOnePartOfASite(t *testing.T) {
	for path, start := range map[string]func(testing.TB, ...sites.Record) *sites.Site{
		"/repositories/2/resources/3": sites.ArchivesSpace, "/api/informationobjects/x7k-3": sites.AtoM,
	} {
		t.Run(path, func(t *testing.T) {
			d := newDesk(t)
			d.expect(d.load(Request{Address: start(t, trees...).URL + path, Credentials: login}), "6")
		})
	}
}

func TestRefreshKeepsTheOptionsOfTheLoad(t *testing.T) {
	for name, start := range map[string]func(testing.TB, ...sites.Record) *sites.Site{ArchivesSpace: sites.ArchivesSpace, AtoM: sites.AtoM} {
		t.Run(name, func(t *testing.T) {
			d, site := newDesk(t), start(t, trees...)
			d.options.PublicOnly, d.options.PublicStatuses, d.options.Reading.Language = true, []string{"Checked"}, "cy"
			d.expect(d.load(Request{Address: site.URL, Credentials: login}), "3")
			settings := d.sources()[0].Settings
			site.Put(sites.Record{ID: 1, Title: "SECRET", Metres: "1", Draft: true})
			d.expect(d.refresh(login), "2")
			if source := d.sources()[0]; source.Settings != settings || source.Harvest.Kind != name || !source.Harvest.Login {
				t.Errorf("the entry is %+v", source)
			}
			if info, err := os.Stat(d.Folder); err != nil || info.Mode().Perm() != 0o700 && os.PathSeparator == '/' {
				t.Errorf("the mirrors' folder is %v, %v", info, err)
			}
			dropped, _, err := ingest.Drop(t.Context(), d.store, d.sources()[0].Name, "")
			err = errors.Join(err, d.Forget(t.Context(), d.store, dropped))
			if left, _ := os.ReadDir(d.Folder); err != nil || len(left) > 0 {
				t.Errorf("a drop left %v, %v", left, err)
			}
		})
	}
}

func TestAtoM(t *testing.T) {
	records := trees
	for id := 100; id < 125; id++ {
		records = append(records, sites.Record{ID: id, Title: fmt.Sprint("Fonds ", id), Metres: "4"})
	}
	d, site := newDesk(t), sites.AtoM(t, records...)
	if err := d.load(Request{Address: site.URL + "/api"}); !errors.Is(err, ErrCredentials) {
		t.Errorf("with no credentials: got %v", err)
	}
	request := Request{Address: site.URL + "/api/informationobjects", Credentials: key}
	onRequest(site, "objects/x7k", 21, true, hangUp)
	d.expectError(d.load(request), "after 20 records", "/api/informationobjects/x7k-")
	site.Intercept(nil)
	site.Put(sites.Record{ID: 101, Title: "Edited after it was fetched", Metres: "1004"})
	site.Requests()
	d.expect(d.load(request), "1103")
	d.expectNotice("leaves out 1 description")
	// Eleven were left. The edited one is fetched twice, and one more shows that no other was edited.
	if fetched := count(site.Requests(), "objects/x7k"); fetched != 14 {
		t.Errorf("the resumed harvest fetched %d descriptions", fetched)
	}
	site.Delete(100)
	d.expect(d.refresh(key), "1099")

	// A key that is withdrawn midway must not pass for a run of drafts.
	onRequest(site, "", 20, true, answer(http.StatusUnauthorized, "no key "+sites.Key))
	d.expectError(d.refresh(key), "401 Unauthorized: no key …")
	d.expect(nil, "1099")
	d.expectNowhere(sites.Key)
}
