package sites

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// AtoM starts a site with its REST API and its OAI-PMH. User may read drafts, and the holder of Key may not.
func AtoM(t testing.TB, records ...Record) *Site { return start(t, records, serveAtoM) }

func serveAtoM(s *Site, w http.ResponseWriter, r *http.Request) {
	route, isAPI := strings.CutPrefix(r.URL.Path, "/api/informationobjects")
	user, password, _ := r.BasicAuth()
	isStaff := user == User && password == Password
	id, _ := strconv.Atoi(route[strings.LastIndex(route, "-")+1:]) // No record has the id 0.
	switch record, found := s.find(id); {
	case !isAPI:
		AtoMOAI.serve(s, w, r)
	case !isStaff && r.Header.Get("REST-API-Key") != Key:
		reply(w, http.StatusUnauthorized, object{"id": "not-authorized"})
	case route == "":
		browse(w, r, s.where(func(record Record) bool {
			return !record.deleted && (isStaff || !record.Draft) && (record.Parent == 0 || r.FormValue("topLod") != "1")
		}))
	case !found:
		reply(w, http.StatusNotFound, object{"id": "not-found"})
	case strings.HasPrefix(route, "/tree/"):
		reply(w, http.StatusOK, tree(s, record))
	case record.Draft && !isStaff:
		reply(w, http.StatusUnauthorized, object{"id": "not-authorized"})
	default:
		reply(w, http.StatusOK, description(record))
	}
}

// slugOf owes nothing to the title, so that it cannot be guessed.
func slugOf(id int) string { return fmt.Sprint("x7k-", id) }

func browse(w http.ResponseWriter, r *http.Request, records []Record) {
	const window, maxLimit = 10_000, 10
	skip, _ := strconv.Atoi(r.FormValue("skip")) // Either may be left out.
	limit, _ := strconv.Atoi(r.FormValue("limit"))
	if limit = cmp.Or(limit, maxLimit); skip+limit > window {
		reply(w, http.StatusBadRequest, object{"message": "Pagination limit reached"})
		return
	}
	if cmp.Or(r.FormValue("sort"), "lastUpdated") == "lastUpdated" {
		slices.SortStableFunc(records, func(a, b Record) int { return b.changed.Compare(a.changed) })
	}
	// No record has an identifier, and ties fall differently on each page.
	if (r.FormValue("reverse") == "1") != (r.FormValue("sort") == "identifier" && skip > 0) {
		slices.Reverse(records)
	}
	results := []object{}
	for _, record := range records[min(skip, len(records)):min(skip+min(limit, maxLimit), len(records))] {
		results = append(results, object{"slug": slugOf(record.ID), "title": record.Title})
	}
	reply(w, http.StatusOK, object{"total": len(records), "results": results})
}

func tree(s *Site, record Record) object {
	node := object{"slug": slugOf(record.ID), "title": record.Title}
	var children []object
	for _, child := range s.children(record.ID) {
		children = append(children, tree(s, child))
	}
	if children != nil {
		node["children"] = children
	}
	return node
}

func description(record Record) object {
	fields := object{"title": record.Title, "level_of_description": "Fonds", "publication_status": "Published"}
	if record.Draft {
		fields["publication_status"] = "Draft"
	}
	if record.Parent != 0 {
		fields["parent"], fields["level_of_description"] = slugOf(record.Parent), "Series"
	}
	if record.Metres != "" {
		fields["extent_and_medium"] = extent(record, "", "")
	}
	return fields
}
