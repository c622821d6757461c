package server

import (
	"net/http"
	"net/http/httptest"
	"testing"
)

// chooseColumns presses a button on a job's page, with a field for each column of its tables in turn.
func (r *running) chooseColumns(job, button string, tables ...[]string) answer {
	form := []string{"do", button}
	for i, fields := range tables {
		for _, field := range fields {
			form = append(form, "columns-"+string(rune('0'+i)), field)
		}
	}
	_, page := r.outcome(r.submit(job, form...))
	return page
}

func TestEachTableOfAnUploadHasItsOwnColumns(t *testing.T) {
	server := start(t, storeOf(t), writable)
	job, page := server.outcome(server.sendFiles(bearer,
		"all/a.csv", "What,Stuff\nMill,1 m\n", "all/b.csv", "What,Stuff\nForge,2 m\n",
		"all/c.csv", "Title,Date,Takes up\nManor,1900,10 m\n",
		"all/d.csv", "Who,Whence\nSECRET Hale,Vale\n",
		"all/export.csv", atomHead+"1,Parish,Fonds,100 m,Published\n"))
	page.want(http.StatusOK, "100.00 linear metres", "columns of all/a.csv and 1 more file", "not counted yet", "columns of all/c.csv", "Read as title").
		without("--map", "columns of all/export.csv")

	tables := [][]string{{"title", "extent"}, {"", "", "extent"}, {"title", ""}}
	server.chooseColumns(job, "columns-0", tables...).want(http.StatusOK, "113.00 linear metres")
	server.chooseColumns(job, "load", tables...).want(http.StatusOK, "Loaded")
	server.wantTotal("113")
	server.query("SELECT * { ?s ?p ?o }").want(http.StatusOK).without("SECRET")
}

func TestARefreshKeepsTheColumnsThatWereChosen(t *testing.T) {
	versions := make(chan string, 2)
	versions <- "What,Stuff\nMill,1 m\n"
	versions <- "What,Stuff\nMill,1 m\nForge,2 m\n"
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(<-versions)) }))
	defer site.Close()
	server := start(t, storeOf(t), writable)
	job, page := server.outcome(server.submit("/add/address", "address", site.URL+"/list.csv"))
	page.want(http.StatusOK, "Choose the columns")
	server.chooseColumns(job, "columns-0", []string{"title", "extent"})
	server.chooseColumns(job, "load", []string{"title", "extent"})
	server.wantTotal("1")
	server.outcome(server.submit("/sources/refresh", "source", "list"))
	server.wantTotal("3")
}
