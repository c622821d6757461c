package harvest

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/ingest"
)

// oaiPaths are where AtoM, ArchivesSpace, DSpace, Islandora and CONTENTdm answer, from their home pages.
var oaiPaths = []string{"/;oai", "/oai", "/oai/request", "/server/oai/request", "/oai/oai.php"}

// scriptEndings are those of addresses that may be a site's, where any other ending is a file's.
var scriptEndings = []string{"", ".php", ".pl", ".cgi", ".asp", ".aspx", ".ashx", ".jsp", ".do"}

// detect sets the kind of site. It may move the address to the site's OAI-PMH.
func (s *site) detect(ctx context.Context) error {
	if _, _, isAPI := splitAtoM(s.address.Path); isAPI && strings.Contains(s.address.Path, atomRoute) {
		s.request.Kind = AtoM
		return nil
	}
	if root, scope := splitArchivesSpace(s.address.Path); scope != "" && s.isArchivesSpace(ctx, root) {
		s.request.Kind = ArchivesSpace
		return nil
	}
	got, err := s.sendOpenly(ctx, call{address: s.address, isFile: true})
	if err != nil {
		return err
	}
	unknown, succeeded := s.refusal(got), got.StatusCode == http.StatusOK
	switch {
	// An answer with no error is a saved page, or that of GetRecord.
	case isOAI(got) && bytes.Contains(got.head, []byte("error")) && (!succeeded || bytes.Contains(got.head, []byte(`"bad`)) || bytes.Contains(got.head, []byte(`'bad`))),
		isOAI(got) && bytes.Contains(got.head, []byte("Identify>")):
		s.request.Kind = OAI
		return nil
	case namesArchivesSpace(got):
		s.request.Kind = ArchivesSpace
		return nil
	case succeeded && !got.isHTML() && len(got.head) > 0 && s.request.Prefix+s.request.Set == "":
		s.request.Kind, s.download = File, got
		return nil
	case succeeded:
		unknown = errors.New("it is a web page, with no OAI-PMH, ArchivesSpace API or AtoM API in the usual places; " +
			"give the address of one of those, or of a file")
	}
	if !slices.Contains(scriptEndings, strings.ToLower(path.Ext(s.address.Path))) {
		return unknown
	}
	if denied := s.lookAround(ctx); s.request.Kind == "" {
		return cmp.Or(denied, unknown)
	}
	return nil
}

// lookAround tries the usual places under an address. It returns the error of one that wants credentials.
func (s *site) lookAround(ctx context.Context) (denied error) {
	identify := url.Values{"verb": {"Identify"}}
	if got, err := s.sendOpenly(ctx, call{address: at(s.address, s.address.Path, identify), guess: true}); err == nil && isOAI(got) {
		s.request.Kind = OAI
		return nil
	}
	s.signOut()
	root := strings.TrimSuffix(s.address.Path, "/")
	if s.request.Prefix+s.request.Set == "" {
		if s.isArchivesSpace(ctx, root) {
			s.request.Kind = ArchivesSpace
			return nil
		}
		if _, denied = s.listAtoM(ctx, url.Values{"limit": {"1"}}, true); denied == nil {
			s.request.Kind = AtoM
			return nil
		}
		if s.signOut(); !errors.Is(denied, ErrCredentials) {
			denied = nil
		} else if s.credentials.Token+s.credentials.User != "" {
			s.notify(ingest.Warning, "%v", denied)
		}
	}
	for _, place := range oaiPaths {
		got, err := s.sendOpenly(ctx, call{address: at(s.address, root+place, identify), guess: true})
		if err == nil && isOAI(got) {
			s.request.Kind, s.address = OAI, at(s.address, root+place, nil)
			return nil
		}
		if err == nil && got.isDenied() && denied == nil {
			denied = fmt.Errorf("looking for OAI-PMH %w", s.refusal(got))
		}
		s.signOut()
	}
	return denied
}

func isOAI(got *reply) bool {
	return bytes.Contains(got.head, []byte("OAI-PMH")) && !got.isHTML() && rootName(got.head) == "OAI-PMH"
}

// namesArchivesSpace knows the two greetings of its API.
func namesArchivesSpace(got *reply) bool {
	return bytes.Contains(got.head, []byte(`"archivesSpaceVersion"`)) || bytes.HasPrefix(got.head, []byte("Hello, ArchivesSpace"))
}

func (s *site) isArchivesSpace(ctx context.Context, root string) bool {
	got, err := s.send(ctx, call{address: at(s.address, root+"/", nil), header: acceptJSON(), guess: true})
	if err != nil || namesArchivesSpace(got) {
		return err == nil
	}
	// A gateway may have a page of its own at the top.
	got, err = s.send(ctx, call{address: at(s.address, root+"/repositories", nil), header: acceptJSON(), guess: true})
	return err == nil && !got.isHTML() && slices.ContainsFunc([]string{`"/repositories/`, "SESSION_", "Access denied"}, func(sign string) bool {
		return bytes.Contains(got.head, []byte(sign))
	})
}

func acceptJSON() http.Header { return http.Header{"Accept": {"application/json"}} }
