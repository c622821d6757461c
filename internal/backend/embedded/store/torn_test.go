package store

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func levelManifest(t *testing.T, dir string) string {
	current, err := os.ReadFile(filepath.Join(dir, cayleyName, "CURRENT"))
	must(t, err)
	return filepath.Join(dir, cayleyName, strings.TrimSpace(string(current)))
}

func TestCayleyThatHasLostACommitDoesNotReplaceTheIndex(t *testing.T) {
	dir, model := filepath.Join(t.TempDir(), "store"), newState()
	load(t, dir, model, "a", 1, 10)
	load(t, dir, model, "b", 1, 10)
	path := levelManifest(t, dir)
	last := fileSize(t, path) - 5
	spoil(t, path, last)
	if _, err := Check(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "Cayley has lost a write") {
		t.Fatalf("check gave %v", err)
	}
	requireState(t, readStore(t, dir), model)
	// Nothing of Cayley's has been deleted either.
	spoil(t, path, last)
	requireSound(t, dir)
}

func TestARecordTornAfterTheLastCommitIsDropped(t *testing.T) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 10)
	file, err := os.OpenFile(levelManifest(t, dir), os.O_APPEND|os.O_WRONLY, 0)
	must(t, err)
	// A checksum, a length of 64 and the type of a whole record, and then too little.
	_, err = file.Write([]byte{1, 2, 3, 4, 64, 0, 1, 9, 9})
	must(t, err)
	must(t, file.Close())
	load(t, dir, model, "b", 1, 10)
	requireState(t, readStore(t, dir), model)
}
