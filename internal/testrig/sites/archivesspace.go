package sites

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// ArchivesSpace starts its API, with the records in repository 2. User may not read repository 3.
func ArchivesSpace(t testing.TB, records ...Record) *Site {
	return start(t, records, serveArchivesSpace)
}

func serveArchivesSpace(s *Site, w http.ResponseWriter, r *http.Request) {
	session, sent := fmt.Sprint("s3ssion-", s.epoch), r.Header.Get("X-ArchivesSpace-Session")
	list, inRepository := strings.CutPrefix(r.URL.Path, "/repositories/2/")
	switch {
	case r.URL.Path == "/":
		reply(w, http.StatusOK, object{"archivesSpaceVersion": "v4.1.0"})
	case r.URL.Path == "/users/"+User+"/login" && r.PostFormValue("password") == Password:
		reply(w, http.StatusOK, object{"session": session})
	case strings.HasPrefix(r.URL.Path, "/users/"):
		reply(w, http.StatusForbidden, object{"error": "Login failed with " + r.FormValue("password")})
	case sent != "" && sent != session:
		reply(w, http.StatusPreconditionFailed, object{"code": "SESSION_GONE", "error": "No session found for " + sent})
	case r.URL.Path == "/repositories":
		reply(w, http.StatusOK, []object{{"uri": "/repositories/2"}, {"uri": "/repositories/3"}})
	case sent == "" || !inRepository:
		reply(w, http.StatusForbidden, object{"error": "Access denied"})
	default:
		serveList(s, w, r, list)
	}
}

func serveList(s *Site, w http.ResponseWriter, r *http.Request, list string) {
	const maxIDs = 250
	since, _ := strconv.ParseInt(r.FormValue("modified_since"), 10, 64) // Most requests have none.
	ids, models := []int{}, []object{}
	for _, record := range s.where(func(record Record) bool {
		return !record.deleted && listOf(record) == list && record.changed.Unix() >= since
	}) {
		if ids = append(ids, record.ID); slices.Contains(r.Form["id_set[]"], strconv.Itoa(record.ID)) {
			models = append(models, model(s, record, slices.Contains(r.Form["resolve[]"], "repository")))
		}
	}
	switch asked := len(r.Form["id_set[]"]); {
	case r.FormValue("all_ids") == "true":
		reply(w, http.StatusOK, ids)
	case asked > 0 && asked <= maxIDs:
		reply(w, http.StatusOK, models)
	default:
		reply(w, http.StatusBadRequest, object{"error": "Give page, all_ids, or an id_set of 250 at most"})
	}
}

func listOf(record Record) string {
	switch {
	case record.Accession:
		return "accessions"
	case record.Parent != 0:
		return "archival_objects"
	}
	return "resources"
}

func uriOf(record Record) string {
	return fmt.Sprint("/repositories/2/", listOf(record), "/", record.ID)
}

func model(s *Site, record Record, resolve bool) object {
	repository := object{"ref": "/repositories/2"}
	if resolve {
		repository["_resolved"] = object{"name": "County Record Office", "publish": true}
	}
	fields := object{
		"jsonmodel_type": strings.TrimSuffix(listOf(record), "s"), "uri": uriOf(record), "title": record.Title,
		"publish": !record.Draft, "level": "collection", "repository": repository,
	}
	if record.Metres != "" {
		fields["extents"] = []object{{"portion": "whole", "number": record.Metres, "extent_type": "linear_meters"}}
	}
	if parent, found := s.find(record.Parent); found {
		if fields["level"], fields["resource"] = "series", (object{"ref": uriOf(s.top(record))}); parent.Parent != 0 {
			fields["parent"] = object{"ref": uriOf(parent)}
		}
	}
	return fields
}
