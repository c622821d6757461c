package main

import (
	"net/http"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ricograph/ricograph/internal/testrig/sites"
)

func TestHarvestScript(t *testing.T) {
	estate, draft := sites.Record{ID: 1, Title: "Estate", Metres: "1"}, sites.Record{ID: 2, Title: "SECRET", Metres: "2", Draft: true}
	oai := sites.OAI(t, sites.ArchivesSpaceOAI, sites.Record{ID: 1, Title: "Parish", Metres: "10"}, sites.Record{ID: 2, Title: "School", Metres: "20"})
	space, atom := sites.ArchivesSpace(t, estate, draft), sites.AtoM(t, sites.Record{ID: 1, Title: "Mill", Metres: "100"})
	events := map[string]func(){
		"change": func() { oai.Delete(1); space.Put(sites.Record{ID: 3, Title: "Manor", Metres: "4"}) },
		"outage": func() {
			oai.Intercept(func(w http.ResponseWriter, r *http.Request) bool { http.NotFound(w, r); return true })
		},
	}
	testscript.Run(t, testscript.Params{
		Files: []string{"testdata/harvest.txtar"},
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, "OAI="+oai.URL, "SPACE="+space.URL, "ATOM="+atom.URL, "USER="+sites.User, "PASSWORD="+sites.Password, "KEY="+sites.Key)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "happen": func(_ *testscript.TestScript, _ bool, arguments []string) { events[arguments[0]]() },
		},
	})
}
