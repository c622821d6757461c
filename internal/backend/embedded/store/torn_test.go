package store

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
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

// recordEnds lists where each record ends in a LevelDB manifest of less than a block.
func recordEnds(manifest []byte) (ends []int) {
	const header = 7
	for end := 0; end+header <= len(manifest); {
		end += header + int(binary.LittleEndian.Uint16(manifest[end+4:]))
		ends = append(ends, end)
	}
	return ends
}

// damagedCopies yields a file's content cut and spoilt at several places, and nil for its loss.
func damagedCopies(name string, content []byte) map[string][]byte {
	copies := map[string][]byte{"deleted": nil}
	places := []int{0, len(content) / 2, len(content) - 1}
	if strings.HasPrefix(name, "MANIFEST") {
		for _, end := range recordEnds(content) {
			places = append(places, end-3, end)
		}
	}
	for _, place := range places {
		if place >= 0 && place < len(content) {
			spoilt := slices.Clone(content)
			spoilt[place] ^= 0xff
			copies[fmt.Sprint("cut at ", place)], copies[fmt.Sprint("spoilt at ", place)] = content[:place], spoilt
		}
	}
	return copies
}

func TestNoDamageToCayleyLosesAWriteInSilence(t *testing.T) {
	t.Parallel()
	original, model := storeFolder(t), newState()
	load(t, original, model, "a", 1, 10)
	load(t, original, model, "b", 1, 10)
	must(t, withWriter(t.Context(), original, func(w *Writer) error { return w.Drop(t.Context(), "a") }))
	model.drop("a")
	files, err := os.ReadDir(filepath.Join(original, cayleyName))
	must(t, err)
	witness := filepath.Join(cayleyName, "COMMITS")
	for _, file := range files {
		path, losses := filepath.Join(cayleyName, file.Name()), [][]string{{}, {indexName}}
		if strings.HasPrefix(file.Name(), "MANIFEST") {
			losses = append(losses, []string{witness}, []string{witness, indexName})
		}
		content, err := os.ReadFile(filepath.Join(original, path))
		must(t, err)
		for harm, damaged := range damagedCopies(file.Name(), content) {
			for _, lost := range losses {
				t.Run(fmt.Sprint(file.Name(), " ", harm, " without ", lost), func(t *testing.T) {
					dir := t.TempDir()
					must(t, os.CopyFS(dir, os.DirFS(original)))
					must(t, layout(dir).remove(append(lost, path)...))
					if damaged != nil {
						must(t, os.WriteFile(filepath.Join(dir, path), damaged, 0o666))
					}
					if _, err := Check(t.Context(), dir); err == nil || !slices.Contains(lost, indexName) {
						requireState(t, readStore(t, dir), model)
					}
				})
			}
		}
	}
}

func TestCheckReadsTheTablesThatHoldNoQuads(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "store")
	load(t, dir, newState(), "a", 1, 500)
	tables, err := filepath.Glob(filepath.Join(dir, cayleyName, "*.ldb"))
	must(t, err)
	for _, table := range tables {
		place := fileSize(t, table) / 2
		spoil(t, table, place)
		if _, err := Check(t.Context(), dir); err == nil {
			t.Errorf("damage to %s passed", table)
		}
		spoil(t, table, place)
	}
	requireSound(t, dir)
}
