package harvest

// AtoM's API gives extents only one description at a time, lists no more than 10,000, and has no
// times of change. So every run lists the top-level descriptions and walks each one's tree.

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest"
)

const (
	atomRoute = "/api/informationobjects"
	// atomWindow is how far into a list AtoM goes.
	atomWindow   = 10_000
	atomPageSize = 100
)

// splitAtoM parts the site's root from a route of its API, which may name one description.
func splitAtoM(path string) (root, slug string, isAPI bool) {
	path = strings.TrimSuffix(path, "/")
	if root, rest, found := strings.Cut(path+"/", atomRoute+"/"); found {
		return root, strings.Trim(strings.TrimPrefix(rest, "tree/"), "/"), true
	}
	root, isAPI = strings.CutSuffix(path, "/api")
	return root, "", isAPI
}

type atomList struct {
	Total   *json.Number
	Results []struct{ Slug string }
}

type atomNode struct {
	Slug     string
	Children []atomNode
}

func (s *site) askAtoM(ctx context.Context, route string, parameters url.Values, guess bool) (*reply, error) {
	root, _, _ := splitAtoM(s.address.Path)
	s.signIn("REST-API-Key")
	// The parameters of a pasted list would narrow or repeat ours.
	address := without(s.address, func(name string) bool { return name != "sf_culture" && !isSecret(name) })
	return s.send(ctx, call{address: at(address, root+atomRoute+route, parameters), header: acceptJSON(), guess: guess})
}

func (s *site) listAtoM(ctx context.Context, parameters url.Values, guess bool) (list atomList, err error) {
	got, err := s.askAtoM(ctx, "", parameters, guess)
	if err == nil {
		err = s.decode(got, &list)
	}
	if err == nil && list.Total == nil {
		err = fmt.Errorf("%s: the reply is not a list of AtoM's%s", s.describe(got.Request.URL), s.excerpt(got))
	}
	return list, err
}

// atomWalk is one run through a site's trees.
type atomWalk struct {
	*site
	onSite map[string]bool
	// hidden counts the descriptions that the user may not read.
	hidden int
}

func (s *site) fetchAtoM(ctx context.Context) (string, error) {
	got, err := s.askAtoM(ctx, "", url.Values{"limit": {"1"}}, false)
	if err == nil {
		err = s.decode(got, &atomList{})
	}
	if err == nil {
		err = s.openMirror()
	}
	walk, resumed := &atomWalk{site: s, onSite: map[string]bool{}}, false
	if err == nil {
		resumed, err = s.start(got.date(), false)
	}
	if err == nil && resumed {
		err = walk.catchUp(ctx)
	}
	if err != nil {
		return "", err
	}
	_, slug, _ := splitAtoM(s.address.Path)
	tops := []string{slug}
	if slug == "" {
		if tops, err = s.topLevelSlugs(ctx); err != nil {
			return "", err
		}
	}
	for _, top := range tops {
		var tree atomNode
		if found, err := walk.get(ctx, "/tree/"+top, &tree); err != nil {
			return "", err
		} else if !found {
			// Only a description that has gone since the list was made may lack a tree.
			if found, err = walk.get(ctx, "/"+top, &struct{}{}); found || err != nil {
				return "", fmt.Errorf("the site gives no tree for %q, so its parts cannot be found", top)
			}
			continue
		}
		tree.Slug = top
		if err := walk.fetchTree(ctx, tree, ""); err != nil {
			return "", err
		}
	}
	if walk.hidden > 0 {
		s.notify(ingest.Warning, "the total leaves out %s that this user may not read, and all beneath", display.Count(walk.hidden, "description"))
	}
	if err := s.mirror.finish(func(slug string) bool { return walk.onSite[slug] }); err != nil {
		return "", err
	}
	return s.mirror.export("atom.jsonl", "", "")
}

// topLevelSlugs tries one order after another until it has as many as the site counts. No order breaks ties, so pages can skip some.
func (s *site) topLevelSlugs(ctx context.Context) ([]string, error) {
	slugs, total := map[string]bool{}, 0
	for _, order := range []string{"identifier", "alphabetic", "date", "lastUpdated"} {
		for _, reverse := range [][]string{nil, {"1"}} {
			for skip := 0; skip < atomWindow; {
				list, err := s.listAtoM(ctx, url.Values{
					"topLod": {"1"}, "sort": {order}, "reverse": reverse,
					"skip": {strconv.Itoa(skip)}, "limit": {strconv.Itoa(min(atomPageSize, atomWindow-skip))},
				}, false)
				if err != nil {
					return nil, err
				}
				for _, result := range list.Results {
					slugs[result.Slug] = true
				}
				total, _ = strconv.Atoi(list.Total.String()) // It was checked to be a number.
				if skip += len(list.Results); skip >= total || len(list.Results) == 0 {
					break
				}
			}
			if len(slugs) >= total {
				return slices.Sorted(maps.Keys(slugs)), nil
			}
		}
	}
	return nil, fmt.Errorf("the site counts %s at the top, but its lists give only %s; use its OAI-PMH, or an export",
		display.Count(total, "description"), display.Integer(len(slugs)))
}

// get reports false for what is gone, or is not for this user. A tree lists drafts whoever asks.
func (w *atomWalk) get(ctx context.Context, route string, into any) (found bool, err error) {
	got, err := w.askAtoM(ctx, route, nil, false)
	switch {
	case err != nil:
		return false, err
	case got.StatusCode != http.StatusNotFound && !got.isDenied():
		return true, w.decode(got, into)
	case got.isDenied():
		w.hidden++
	}
	// It could instead be the key that has been withdrawn, or the API.
	_, err = w.listAtoM(ctx, url.Values{"limit": {"1"}}, false)
	return false, err
}

// fetchOne gives a description with the slug that the API leaves out, and with its parent if that is known. It is nil if get finds none.
func (w *atomWalk) fetchOne(ctx context.Context, slug, parent string) ([]byte, error) {
	var fields map[string]json.RawMessage
	if found, err := w.get(ctx, "/"+slug, &fields); err != nil || !found || fields == nil {
		return nil, err
	}
	fields["slug"], _ = json.Marshal(slug) // A string cannot fail.
	if parent != "" {
		fields["parent"], _ = json.Marshal(parent)
	}
	return json.Marshal(fields)
}

// catchUp forgets what was fetched before a break and edited since. Such descriptions head the list by
// last change, so it stops at the first that is as it was.
func (w *atomWalk) catchUp(ctx context.Context) error {
	for skip := 0; skip < atomWindow; {
		list, err := w.listAtoM(ctx, url.Values{
			"sort": {"lastUpdated"}, "skip": {strconv.Itoa(skip)}, "limit": {strconv.Itoa(min(atomPageSize, atomWindow-skip))},
		}, false)
		if err != nil || len(list.Results) == 0 {
			return err
		}
		for _, result := range list.Results {
			if met, _ := w.mirror.met(result.Slug); !met {
				continue
			}
			var was struct{ Parent string }
			held, _ := w.mirror.content(result.Slug)
			_ = json.Unmarshal(held, &was) // What cannot be read differs, and is fetched again.
			content, err := w.fetchOne(ctx, result.Slug, was.Parent)
			if err != nil || bytes.Equal(content, held) {
				return err
			}
			if err := w.mirror.unmeet(result.Slug); err != nil {
				return err
			}
		}
		skip += len(list.Results)
	}
	return nil
}

// fetchTree fetches a description and all beneath it.
func (w *atomWalk) fetchTree(ctx context.Context, node atomNode, parent string) error {
	if node.Slug == "" {
		return fmt.Errorf("a part of %q has no slug", parent)
	}
	if met, _ := w.mirror.met(node.Slug); !met {
		content, err := w.fetchOne(ctx, node.Slug, parent)
		if err != nil || content == nil {
			return err
		}
		if err := w.save(record{id: node.Slug, content: content}); err != nil {
			return err
		}
	}
	w.onSite[node.Slug] = true
	for _, child := range node.Children {
		if err := w.fetchTree(ctx, child, node.Slug); err != nil {
			return err
		}
	}
	return nil
}
