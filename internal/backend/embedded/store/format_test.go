package store_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store"
	"github.com/ricograph/ricograph/internal/report"
)

const formatOne = "../../../../testdata/store-format-1"

func TestAStoreOfFormatOneOpensWhole(t *testing.T) {
	content, err := os.ReadFile(filepath.Join(formatOne, "content.nq"))
	must(t, err)
	want := strings.Split(strings.TrimSpace(string(content)), "\n")
	slices.Sort(want)
	// While the index's layout stays, its files must be read as they are, with no Cayley to rebuild them from.
	for name, unused := range map[string]string{"from its index": "cayley", "from Cayley": "index", "from both": "nothing"} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			must(t, os.CopyFS(dir, os.DirFS(filepath.Join(formatOne, "store"))))
			must(t, os.RemoveAll(filepath.Join(dir, unused)))
			opened := openBackend(t, dir)
			if got := exported(t, opened); !slices.Equal(got, want) {
				t.Errorf("its %d quads are not the %d of content.nq", len(got), len(want))
			}
			requireFormatOneCatalogue(t, opened)
			if unused == "cayley" {
				return
			}
			must(t, opened.Update(t.Context(), backend.Request{Text: "DROP GRAPH <https://archive.example/id/source/kestrel-bay>"}))
			loadPath(t, dir, "../../../../testdata/sample/kestrel-bay.csv")
			if found, err := store.Check(t.Context(), dir); err != nil || found.Problem != "" || found.Sources != 2 {
				t.Errorf("after writing to it: %+v, %v", found, err)
			}
		})
	}
}

func requireFormatOneCatalogue(t *testing.T, opened backend.Backend) {
	if base, err := opened.Base(t.Context()); err != nil || base != "https://archive.example/id/" {
		t.Errorf("the base is %q, %v", base, err)
	}
	sources, err := opened.Sources(t.Context())
	must(t, err)
	var got []string
	for _, s := range sources {
		got = append(got, fmt.Sprintln(s.Name, s.Graph, s.Format, s.Records, s.Statements, s.Unread, s.Edited, s.Settings, s.LoadedAt.Unix(), s.Files[0].SHA256[:8]))
	}
	want := []string{
		"kestrel-bay https://archive.example/id/source/kestrel-bay atom-csv 11 10 1 true 859272d674112672 1797821706 0ae4bf2b\n",
		"tern-island-ferry https://archive.example/id/source/tern-island-ferry ead 4 5 0 false 859272d674112672 1797821706 a2c7f7e7\n",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the sources are %q", got)
	}
}

// released is testdata/sample as the released program stored it, in two loads.
const released = "../../../../testdata/store-released"

func TestAReleasedStoreGivesItsTotalAndTakesALoad(t *testing.T) {
	for _, lost := range []string{"nothing", "index"} {
		dir := t.TempDir()
		must(t, os.CopyFS(dir, os.DirFS(released)))
		must(t, os.RemoveAll(filepath.Join(dir, lost)))
		requireTotal := func(want string) {
			t.Helper()
			total, err := report.Headline().Run(t.Context(), openBackend(t, dir), report.Options{})
			must(t, err)
			var text strings.Builder
			if must(t, total.WriteText(&text, 100)); !regexp.MustCompile(`Total +` + want).MatchString(text.String()) {
				t.Errorf("without %s, the total is not %s:\n%s", lost, want, text.String())
			}
		}
		if quads := exported(t, openBackend(t, dir)); len(quads) != 640 {
			t.Errorf("without %s, it holds %d quads", lost, len(quads))
		}
		requireTotal("16.80")
		file := filepath.Join(t.TempDir(), "mill.csv")
		must(t, os.WriteFile(file, []byte("legacyId,title,levelOfDescription,extentAndMedium,culture\n1,Mill papers,Fonds,2 linear metres,en\n"), 0o666))
		loadPath(t, dir, file)
		requireTotal("18.80")
		if found, err := store.Check(t.Context(), dir); err != nil || found.Problem != "" || found.Sources != 3 {
			t.Errorf("after the load: %+v, %v", found, err)
		}
	}
}

func TestAReleasedStoreWithItsManifestCutIsRefused(t *testing.T) {
	manifests, err := filepath.Glob(filepath.Join(released, "cayley", "MANIFEST-*"))
	must(t, err)
	manifest, err := os.ReadFile(manifests[0])
	must(t, err)
	// The first record, whose length is in bytes 4 and 5 of its header, holds the first load.
	firstRecord := manifest[:7+binary.LittleEndian.Uint16(manifest[4:])]
	for _, lost := range []string{"nothing", "index"} {
		dir := t.TempDir()
		must(t, os.CopyFS(dir, os.DirFS(released)))
		must(t, os.RemoveAll(filepath.Join(dir, lost)))
		must(t, os.WriteFile(filepath.Join(dir, "cayley", filepath.Base(manifests[0])), firstRecord, 0o666))
		if found, err := store.Check(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "has lost a write") {
			t.Errorf("without %s: %+v, %v", lost, found, err)
		}
	}
}
