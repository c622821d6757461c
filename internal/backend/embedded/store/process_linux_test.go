package store

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

func init() { children["read without rights"] = readWithoutRights }

// readWithoutRights prints how many quads it can read, and whether it is refused as a writer.
func readWithoutRights(dir, _ string, _ int) error {
	const nobody = 65534
	if err := os.Chdir(dir); err != nil {
		return err
	}
	if os.Getuid() == 0 { // Root may write anywhere.
		if err := syscall.Setuid(nobody); err != nil {
			return err
		}
	}
	s, err := Open(".")
	if err != nil {
		return err
	}
	snapshot, err := s.Snapshot(context.Background())
	if err != nil {
		return err
	}
	_, err = OpenWriter(context.Background(), ".", WriterOptions{})
	fmt.Print(len(readOrder(snapshot, dataset.SPOG).quads), " ", errors.Is(err, fs.ErrPermission))
	return snapshot.Err()
}

func TestAReadOnlyStoreIsRead(t *testing.T) {
	t.Parallel()
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 10)
	permit := func(mode fs.FileMode) {
		must(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error { return errors.Join(err, os.Chmod(path, mode)) }))
	}
	read := func() string {
		permit(0o555)
		defer permit(0o755)
		output, _ := childCommand(t, "read without rights", dir, "", 0).Output()
		return string(output)
	}
	if got, want := read(), fmt.Sprint(len(model.quads), " true"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	must(t, os.Remove(segmentPaths(t, dir)[0]))
	if got := read(); !strings.Contains(got, "cannot be rebuilt") || !strings.Contains(got, "permission denied") {
		t.Errorf("with a damaged index: %q", got)
	}
	requireState(t, readStore(t, dir), model)
}

// held counts this process's mappings and open files under a folder.
func held(t *testing.T, dir string) (mappings, files int) {
	maps, err := os.ReadFile("/proc/self/maps")
	must(t, err)
	links, err := filepath.Glob("/proc/self/fd/*")
	must(t, err)
	for _, link := range links {
		if target, _ := os.Readlink(link); strings.Contains(target, dir) {
			files++
		}
	}
	return strings.Count(string(maps), dir), files
}

func TestAReaderFollowsAnotherProcessAndHoldsOnToNothing(t *testing.T) {
	t.Parallel()
	const last = 20
	dir, states := storeFolder(t), []state{newState()}
	must(t, numbered(0).run(t.Context(), dir))
	numbered(0).effect(states[0])
	s := openStore(t, dir)
	command := childCommand(t, "write for ever", dir, "", 1)
	output, err := command.StdoutPipe()
	must(t, errors.Join(err, command.Start()))
	lines := bufio.NewScanner(output)
	for done, seen := 0, 0; done < last; done++ {
		if !lines.Scan() || lines.Text() != "done" {
			t.Fatalf("operation %d: %s", done+1, lines.Text())
		}
		snapshot := takeSnapshot(t, s)
		got, segments := readOrder(snapshot, dataset.POSG), len(snapshot.Manifest().Segments)
		must(t, errors.Join(snapshot.Err(), snapshot.Close()))
		// The writer runs on, so the reader sees the write just reported or a later one.
		for seen = max(seen, done+1); ; seen++ {
			for len(states) <= seen {
				next := states[len(states)-1].clone()
				numbered(len(states)).effect(next)
				states = append(states, next)
			}
			if got.equal(states[seen]) {
				break
			} else if seen > 20*last {
				t.Fatalf("after write %d, the reader sees what no write left: %v", done+1, got)
			}
		}
		if mappings, files := held(t, dir); mappings != segments || files != 0 {
			t.Fatalf("with %d segments, the reader holds %d mappings and %d files", segments, mappings, files)
		}
	}
	must(t, command.Process.Kill())
	_ = command.Wait() // It reports the kill.
	must(t, s.Close())
	must(t, loading("a").run(t.Context(), dir))
	if mappings, files := held(t, dir); mappings+files != 0 {
		t.Errorf("a closed reader and writer hold %d mappings and %d files", mappings, files)
	}
}
