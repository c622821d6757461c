// Package suites finds what some tests need beyond Go: the shared corpora and
// outside programs. Without them a test skips, unless RICOGRAPH_NO_SKIP is set.
package suites

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Path returns the path of a file or folder in the shared suites.
func Path(tb testing.TB, elements ...string) string {
	tb.Helper()
	root := os.Getenv("RICOGRAPH_SUITES")
	if root == "" {
		missing(tb, "RICOGRAPH_SUITES does not name the folder of shared corpora and W3C suites")
	}
	path := filepath.Join(append([]string{root}, elements...)...)
	if _, err := os.Stat(path); err != nil {
		tb.Fatalf("RICOGRAPH_SUITES: %v", err)
	}
	return path
}

// Program returns the path of the first of the named programs that is installed.
func Program(tb testing.TB, names ...string) string {
	tb.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	missing(tb, names[0]+" is not installed")
	return ""
}

// NodeModules returns the node_modules folder that holds an npm package.
func NodeModules(tb testing.TB, npmPackage string) string {
	tb.Helper()
	Program(tb, "node")
	folder := os.Getenv("RICOGRAPH_NODE_MODULES")
	if _, err := os.Stat(filepath.Join(folder, npmPackage)); folder == "" || err != nil {
		missing(tb, "RICOGRAPH_NODE_MODULES does not name a node_modules folder with "+npmPackage)
	}
	return folder
}

func missing(tb testing.TB, reason string) {
	tb.Helper()
	if os.Getenv("RICOGRAPH_NO_SKIP") != "" {
		tb.Fatal(reason)
	}
	tb.Skip(reason)
}
