package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/testrig/suites"
)

const (
	checkout   = "../.."
	modulePath = "github.com/ricograph/ricograph/"
)

// fenced matches a block of Markdown, and gives its language and its lines.
var fenced = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")

func readPage(t *testing.T, path string) string {
	t.Helper()
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(page), "\r\n", "\n")
}

// A guide's sh blocks run in one shell, and must print each line of its other blocks, in order.
func TestGuidesWorkAsTyped(t *testing.T) {
	shell := suites.Program(t, "bash")
	suites.Program(t, "curl")
	for _, guide := range []string{"annual-return.md", "publish.md"} {
		t.Run(guide, func(t *testing.T) {
			script, shown := "trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT\n", ""
			for _, block := range fenced.FindAllStringSubmatch(readPage(t, filepath.Join(checkout, "docs/guides", guide)), -1) {
				if block[1] == "sh" {
					script += block[2]
				} else {
					shown += block[2]
				}
			}
			command := exec.CommandContext(t.Context(), shell, "-ec", strings.ReplaceAll(script, "127.0.0.1:7979", freeAddress(t)))
			command.Dir, command.WaitDelay = t.TempDir(), time.Second
			for _, folder := range []string{"testdata/sample", "testdata/guide"} {
				if err := os.CopyFS(filepath.Join(command.Dir, folder), os.DirFS(filepath.Join(checkout, folder))); err != nil {
					t.Fatal(err)
				}
			}
			output, err := command.CombinedOutput()
			if err != nil {
				t.Fatalf("%v\n%s", err, output)
			}
			rest, found := string(output), false
			for line := range strings.Lines(shown) {
				if _, rest, found = strings.Cut(rest, strings.TrimSpace(line)); !found {
					t.Fatalf("the guide shows %q, but its commands print:\n%s", line, output)
				}
			}
		})
	}
}

func freeAddress(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().String()
}

// filesEndingIn lists the checkout's files, from its top, apart from test data and hidden folders.
func filesEndingIn(t *testing.T, suffix string) (paths []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(checkout), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != "." && (entry.Name() == "testdata" || entry.Name() == "dist" || entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		if strings.HasSuffix(path, suffix) {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

func TestTheDiagramMatchesTheTreeAndItsImports(t *testing.T) {
	diagram := fenced.FindStringSubmatch(readPage(t, filepath.Join(checkout, "docs/architecture.md")))[2]
	folders := regexp.MustCompile(`(?m)^[a-z/]+`).FindAllString(diagram, -1)
	row := func(path string) int {
		return slices.IndexFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", folder+"/") })
	}
	for _, folder := range folders {
		if _, err := os.Stat(filepath.Join(checkout, folder)); err != nil {
			t.Error(err)
		}
	}
	for _, path := range filesEndingIn(t, ".go") {
		if row(path) < 0 {
			t.Errorf("%s is in no folder of the diagram", path)
		}
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(checkout, path), nil, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			if imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), modulePath); ours && row(imported) < row(path) {
				t.Errorf("%s imports %s, which the diagram has above it", path, imported)
			}
		}
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	link, heading := regexp.MustCompile(`\]\(([^:)#]*)(?:#([^)]+))?\)`), regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, path := range filesEndingIn(t, ".md") {
		path = filepath.Join(checkout, path)
		for _, match := range link.FindAllStringSubmatch(fenced.ReplaceAllString(readPage(t, path), ""), -1) {
			target := path
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if match[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(readPage(t, target), -1), func(title []string) bool {
				return strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-") == match[2]
			}) {
				t.Errorf("%s: %s has no heading %s", path, target, match[2])
			}
		}
	}
}
