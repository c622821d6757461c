// Package sites imitates, on loopback, the catalogues that ricograph harvests. Each has the
// habits that its system's source shows, the awkward ones above all.
package sites

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
	"time"
)

// The credentials that every site takes.
const (
	User     = "archivist"
	Password = "pa55 w&rd"
	Key      = "k3y-of-the-api"
)

// Record is a description, in whichever form a site gives it.
type Record struct {
	// ID is positive. Parent is zero at the top.
	ID, Parent int
	Title      string
	// Metres is its extent, if it has one.
	Metres string
	Draft  bool
	// Uncached is a finding aid that AtoM cannot give as EAD. Accession is one in ArchivesSpace.
	Uncached, Accession bool

	changed time.Time
	deleted bool
}

// Site is a running catalogue. Its clock moves on an hour with each change.
type Site struct {
	// URL has no path.
	URL string

	mutex     sync.Mutex
	records   []Record
	now       time.Time
	requests  []string
	intercept func(w http.ResponseWriter, r *http.Request) bool
	// epoch is that of the sessions and tokens that have not lapsed.
	epoch int
}

func start(t testing.TB, records []Record, serve func(*Site, http.ResponseWriter, *http.Request)) *Site {
	s := &Site{now: time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)}
	s.Put(records...)
	s.now = s.now.AddDate(0, 1, 0)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mutex.Lock()
		s.requests = append(s.requests, r.URL.RequestURI())
		intercept := s.intercept
		s.mutex.Unlock()
		if intercept != nil && intercept(w, r) {
			return
		}
		s.mutex.Lock()
		defer s.mutex.Unlock()
		w.Header().Set("Date", s.now.Format(http.TimeFormat))
		serve(s, w, r)
	}))
	t.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

// Put adds records, or replaces those with their IDs.
func (s *Site) Put(records ...Record) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, record := range records {
		record.changed = s.now.Add(time.Hour / 2)
		s.records = append(slices.DeleteFunc(s.records, func(other Record) bool { return other.ID == record.ID }), record)
		// A change to a part touches its collection.
		for i := range s.records {
			if record.Parent != 0 && s.records[i].ID == s.top(record).ID {
				s.records[i].changed = record.changed
			}
		}
	}
	s.now = s.now.Add(time.Hour)
}

// Delete removes a top-level record that has no parts.
func (s *Site) Delete(id int) { s.Put(Record{ID: id, deleted: true}) }

// Lapse ends every session and resumption token.
func (s *Site) Lapse() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.epoch++
}

// Intercept has each request go first to a function, which reports whether it has answered. It may be nil.
func (s *Site) Intercept(intercept func(w http.ResponseWriter, r *http.Request) bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.intercept = intercept
}

// Requests returns the path and query of each request since it was last called.
func (s *Site) Requests() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	requests := s.requests
	s.requests = nil
	return requests
}

func (s *Site) where(wanted func(Record) bool) []Record {
	return slices.DeleteFunc(slices.Clone(s.records), func(record Record) bool { return !wanted(record) })
}

func (s *Site) find(id int) (Record, bool) {
	if i := slices.IndexFunc(s.records, func(record Record) bool { return record.ID == id && !record.deleted }); i >= 0 {
		return s.records[i], true
	}
	return Record{}, false
}

func (s *Site) children(id int) []Record {
	return s.where(func(record Record) bool { return record.Parent == id && !record.deleted })
}

func (s *Site) top(record Record) Record {
	for record.Parent != 0 {
		record, _ = s.find(record.Parent)
	}
	return record
}

// object is a reply in JSON, whose shape is the imitated system's business.
type object = map[string]any

func reply(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // The client has gone.
}

func homePage(w http.ResponseWriter, r *http.Request) {
	if r.URL.Path != "/" {
		w.WriteHeader(http.StatusNotFound)
	}
	_, _ = w.Write([]byte("<!DOCTYPE html><html><title>Archives</title></html>"))
}
