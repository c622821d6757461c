package server

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
)

func TestAStoreThatVanishesIsNotTakenForAnEmptyOne(t *testing.T) {
	stored := &embedded.Backend{Folder: filepath.Join(t.TempDir(), "store"), Engine: newEngine()}
	defer stored.Close()
	served := EmptyUntilWritten(stored, stored.Engine)
	load(t, stored, "", "../../testdata/sample")
	if sources, err := served.Sources(t.Context()); err != nil || len(sources) != 2 {
		t.Fatalf("got %v, %v", sources, err)
	}
	if err := os.Rename(stored.Folder, stored.Folder+".moved"); err != nil {
		t.Fatal(err)
	}
	if _, err := served.Sources(t.Context()); !errors.Is(err, backend.ErrNoStore) {
		t.Errorf("got %v", err)
	}
}
