package server

import (
	"net/http"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
)

const millFonds = backend.DefaultBase + "record/a/1"

func TestCorrectionsFromThePages(t *testing.T) {
	const head = "legacyId,parentId,identifier,title,levelOfDescription,extentAndMedium\n"
	server := start(t, storeOf(t,
		fileOf(t, "a.csv", head+"1,,M1,Mill papers,Fonds,4 m\n2,1,M1/1,Letters,Series,1 m\n3,,F1,Forge papers,Fonds,9 m\n"),
		fileOf(t, "b.csv", head+"1,,M1,Mill papers,Fonds,4 m\n3,,F1,Forge papers,Fonds,9 m\n")), writable)
	server.page("/").words().want(http.StatusOK, "2 doubts open, the total could be from 13.00 to 26.00", "See the doubts")
	server.page("/doubts").words().want(http.StatusOK, "2 doubts to settle", "−9.00 m the other way It counts as 9.00 m. Mill papers").without("Keep")
	server.get("/doubts", bearer...).words().want(http.StatusOK, "Keep 9.00 m Leave it out")

	server.submit("/correct", "record", millFonds, "action", "figure", "figure", "1.250", "unit", "feet", "reason", "Measured <again>").want(http.StatusSeeOther)
	server.wantTotal("22.381")
	server.page("/id/record/a/1").words().want(http.StatusOK, "Replaced", "Counted", "Corrected to “1.250 linear feet”", "Measured <again>").without("Withdraw")
	server.submit("/correct", "record", millFonds, "action", "exclude").want(http.StatusSeeOther)
	server.page("/id/record/a/2").words().want(http.StatusOK, "Left out A correction leaves out Mill papers")
	server.submit("/correct", "record", millFonds, "action", "withdraw").want(http.StatusSeeOther)
	server.page("/id/record/a/2").words().want(http.StatusOK, "Covered")

	for _, figure := range []string{"", "-1", "NaN", "1e999", "2 boxes"} {
		server.submit("/correct", "record", millFonds, "action", "figure", "figure", figure).want(http.StatusBadRequest, "as a number")
	}
	server.submit("/correct", "record", "None such", "action", "confirm").want(http.StatusBadRequest, "None such")
	server.wantTotal("26")

	server.submit("/correct", "record", millFonds, "action", "confirm", "reason", "SECRET").want(http.StatusSeeOther)
	server.update("DELETE WHERE { GRAPH ?g { <"+millFonds+"> a ?class ; rico:title ?title } }", bearer...).want(http.StatusNoContent)
	server.query("SELECT * { ?s ?p ?o }").want(http.StatusOK).without("SECRET")
}

func TestAFigureChangesOnlyTheShelfLength(t *testing.T) {
	server := start(t, storeOf(t, fileOf(t, "a.csv",
		atomHead+`1,Mill,Fonds,"12 m of textual records. - 1,340 photographs ; 20 x 25 cm. - 2.5 GB",Published`+"\n")), writable)
	for _, figure := range []string{"1.250", "3"} {
		server.submit("/correct", "record", millFonds, "action", "figure", "figure", figure).want(http.StatusSeeOther)
		server.page("/id/record/a/1").words().want(http.StatusOK,
			"Corrected to “"+figure+" linear metres of textual records. - 1340 photographs. - 2.5 gigabytes”")
	}
	server.get("/reports/linear-metres.csv").want(http.StatusOK, "Textual records,3")
	server.get("/reports/extent-types.csv").want(http.StatusOK, "1340", "Gigabytes")
}
