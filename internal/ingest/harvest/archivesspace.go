package harvest

// ArchivesSpace's lists are asked for as ids and then fetched by id, since its pages shift and its
// feed of deletions is for administrators.

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/ricograph/ricograph/internal/ingest"
)

// idsAtOnce is within ArchivesSpace's limit of 250, and keeps the address within a gateway's.
const idsAtOnce = 100

// resolved are the links that a record's names, headings, containers and files are behind.
var resolved = []string{"repository", "linked_agents", "subjects", "top_container", "top_container::container_locations", "digital_object"}

var archivesSpaceScope = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`/repositories(/\d+(/resources(/\d+)?|/accessions)?)?/?$`)
})

// splitArchivesSpace parts the API's root from a repository, list or resource in it.
func splitArchivesSpace(path string) (root, scope string) {
	scope = archivesSpaceScope().FindString(path)
	return strings.TrimSuffix(strings.TrimSuffix(path, scope), "/"), strings.TrimSuffix(scope, "/")
}

type archivesSpace struct {
	*site
	root string
	// resource is the URI of the only one wanted, if any.
	resource string
	now      time.Time
}

func (s *site) fetchArchivesSpace(ctx context.Context) (string, error) {
	root, scope := splitArchivesSpace(s.address.Path)
	a := &archivesSpace{site: s, root: root}
	if err := a.logIn(ctx); err != nil {
		return "", err
	}
	lists, err := a.lists(ctx, scope)
	if err != nil {
		return "", err
	}
	if err := s.openMirror(); err != nil {
		return "", err
	}
	resumed, err := s.start(a.now, s.request.OnlyChanges)
	if err != nil {
		return "", err
	}
	onSite := map[string]bool{}
	var denied []error
	for _, list := range lists {
		if err := a.fetchList(ctx, list, resumed, onSite); errors.Is(err, ErrCredentials) && !a.holdsAny(list) {
			denied = append(denied, err)
		} else if err != nil {
			return "", err
		}
	}
	if len(denied) > 0 && len(onSite) == 0 {
		return "", denied[0]
	}
	for _, err := range denied {
		s.notify(ingest.Warning, "the total leaves out what this user may not read: %v", err)
	}
	if err := s.mirror.finish(func(uri string) bool { return onSite[uri] }); err != nil {
		return "", err
	}
	return s.mirror.export("archivesspace.jsonl", "", "")
}

// logIn gets a session. A token is taken for one.
func (a *archivesSpace) logIn(ctx context.Context) error {
	session := a.credentials.Token
	if a.signOut(); a.credentials.User != "" {
		a.usedCredentials = true
		address := at(a.address, a.root+"/users/"+a.credentials.User+"/login", nil)
		got, err := a.send(ctx, call{address: address, form: url.Values{"password": {a.credentials.Password}}})
		if err != nil {
			return err
		}
		var answer struct{ Session string }
		if err := a.decode(got, &answer); err != nil {
			return err
		}
		session, a.secrets = answer.Session, append(a.secrets, answer.Session)
	}
	if session != "" {
		a.transport.login, a.usedCredentials = http.Header{"X-Archivesspace-Session": {session}}, true
	}
	return nil
}

// get logs in again if the session has lapsed.
func (a *archivesSpace) get(ctx context.Context, uri string, parameters url.Values, into any) error {
	sent := call{address: at(a.address, a.root+uri, parameters), header: acceptJSON()}
	got, err := a.send(ctx, sent)
	if err == nil && got.StatusCode == http.StatusPreconditionFailed && a.credentials.User != "" {
		if err = a.logIn(ctx); err == nil {
			got, err = a.send(ctx, sent)
		}
	}
	if err != nil {
		return err
	}
	if a.now = got.date(); got.StatusCode == http.StatusPreconditionFailed && !a.usedCredentials {
		got.StatusCode = http.StatusForbidden
	}
	return a.decode(got, into)
}

// lists returns the URIs of the lists within a scope.
func (a *archivesSpace) lists(ctx context.Context, scope string) (lists []string, err error) {
	var repositories []struct{ URI string }
	if err := a.get(ctx, "/repositories", nil, &repositories); err != nil {
		return nil, err
	}
	kinds := []string{"/resources", "/archival_objects", "/accessions"}
	if strings.Contains(scope, "/resources") {
		kinds = kinds[:2]
	} else if strings.Contains(scope, "/accessions") {
		kinds = kinds[2:]
	}
	if strings.Contains(scope, "/resources/") {
		a.resource = scope
	}
	for _, repository := range repositories {
		if scope == "" || scope == "/repositories" || strings.HasPrefix(scope+"/", repository.URI+"/") {
			for _, kind := range kinds {
				lists = append(lists, repository.URI+kind)
			}
		}
	}
	if len(lists) == 0 {
		return nil, errors.New("the site has no such repository")
	}
	return lists, nil
}

func (a *archivesSpace) holdsAny(list string) (held bool) {
	return a.mirror.each(contentPrefix+list+"/", func(string, []byte) { held = true }) != nil || held
}

// fetchList fetches those of a list's records that the mirror lacks, or has an old copy of.
func (a *archivesSpace) fetchList(ctx context.Context, list string, resumed bool, onSite map[string]bool) error {
	var all, changed []int
	if err := a.get(ctx, list, url.Values{"all_ids": {"true"}}, &all); err != nil {
		return err
	}
	current := a.mirror.state.Run
	since := current.Since
	if since.IsZero() && resumed {
		since = current.Began
	}
	if !since.IsZero() {
		parameters := url.Values{"all_ids": {"true"}, "modified_since": {strconv.FormatInt(since.Add(-overlap).Unix(), 10)}}
		if err := a.get(ctx, list, parameters, &changed); err != nil {
			return err
		}
	}
	slices.Sort(changed)
	var wanted []string
	for _, id := range all {
		uri := fmt.Sprint(list, "/", id)
		_, held := a.mirror.content(uri)
		met, _ := a.mirror.met(uri)
		_, isChanged := slices.BinarySearch(changed, id)
		if onSite[uri] = true; isChanged || !held || current.Since.IsZero() && !met {
			wanted = append(wanted, strconv.Itoa(id))
		}
	}
	a.progress.Total = a.progress.Records + len(wanted)
	for ids := range slices.Chunk(wanted, idsAtOnce) {
		if err := a.fetchRecords(ctx, list, ids); err != nil {
			return err
		}
	}
	return nil
}

func (a *archivesSpace) fetchRecords(ctx context.Context, list string, ids []string) error {
	var found []json.RawMessage
	if err := a.get(ctx, list, url.Values{"id_set[]": ids, "resolve[]": resolved}, &found); err != nil {
		return err
	}
	contents := map[string][]byte{}
	for _, one := range found {
		var links struct {
			URI      string
			Resource struct{ Ref string }
		}
		var line bytes.Buffer
		if errors.Join(json.Unmarshal(one, &links), json.Compact(&line, one)) != nil || links.URI == "" {
			return fmt.Errorf("at %s: a record has no uri", list)
		}
		// The tree that the API gives for one resource leaves out what is unpublished, so the whole list is sifted.
		if contents[links.URI] = line.Bytes(); a.resource != "" && links.URI != a.resource && links.Resource.Ref != a.resource {
			contents[links.URI] = []byte{}
		}
	}
	records := make([]record, len(ids))
	var missing []string
	for i, id := range ids {
		if records[i] = (record{id: list + "/" + id, content: contents[list+"/"+id]}); records[i].content == nil {
			missing = append(missing, id)
		}
	}
	// One may have been deleted since the list was made, or the site may give fewer at once than were asked for.
	if len(missing) > 0 && len(missing) < len(ids) {
		if err := a.save(slices.DeleteFunc(records, func(one record) bool { return one.content == nil })...); err != nil {
			return err
		}
		return a.fetchRecords(ctx, list, missing)
	}
	return a.save(records...)
}
