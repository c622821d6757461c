package store

import (
	"bufio"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
	"github.com/ricograph/ricograph/internal/rdf"
)

// childVariable makes the test binary run one of children, with its own arguments, and no tests.
const childVariable = "RICOGRAPH_STORE_TEST_CHILD"

var children = map[string]func(dir, name string, number int) error{"die at step": dieAtStep, "write for ever": writeForEver}

func TestMain(m *testing.M) {
	child := children[os.Getenv(childVariable)]
	if child == nil {
		// Each opening of LevelDB takes megabytes. In a small heap, handing them back to the system is most of the tests' time.
		ballast := make([]byte, 64<<20)
		status := m.Run()
		runtime.KeepAlive(ballast)
		os.Exit(status)
	}
	number, _ := strconv.Atoi(os.Args[3])
	if err := child(os.Args[1], os.Args[2], number); err != nil {
		fmt.Println("failed:", err)
		os.Exit(1)
	}
}

func childCommand(t *testing.T, child, dir, name string, number int) *exec.Cmd {
	binary, err := os.Executable()
	must(t, err)
	command := exec.CommandContext(t.Context(), binary, dir, name, strconv.Itoa(number))
	command.Env, command.Stderr = append(os.Environ(), childVariable+"="+child), os.Stderr
	return command
}

func dieAtStep(dir, name string, step int) error {
	self, err := os.FindProcess(os.Getpid())
	if err != nil {
		return err
	}
	var steps atomic.Int64
	disk.SetFailpoint(func(name string) error {
		if int(steps.Add(1)) < step {
			return nil
		}
		fmt.Println("dying at", name)
		_ = self.Kill()
		select {}
	})
	return operations()[name].run(context.Background(), dir)
}

func TestAKillAtEveryStep(t *testing.T) {
	for name := range operations() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			atEveryStep(t, name, func(t *testing.T, name, dir string, step int) (reached, done bool) {
				output, err := childCommand(t, "die at step", dir, name, step).Output()
				if reached = strings.HasPrefix(string(output), "dying"); err != nil && !reached {
					t.Fatalf("step %d: %v: %s", step, err, output)
				}
				return reached, err == nil
			})
		})
	}
}

// numbered is one of an endless series of operations, in which every kind takes its turn.
func numbered(number int) operation {
	name := fmt.Sprint("s", number/5%3)
	source, triples := entry(name, number), records(name, number, 100+number%7*100)
	quads := []rdf.Quad{{Triple: triples[2]}, {Triple: triple(iri("s"), iri("p"), iri("o")), Graph: rdf.IRI(source.Graph)}}
	write := func(change func(context.Context, *Writer) error, effect func(state)) operation {
		return operation{effect: effect, run: func(ctx context.Context, dir string) error {
			return withWriter(ctx, dir, func(w *Writer) error {
				w.leastRewrite = 400
				return change(ctx, w)
			})
		}}
	}
	switch {
	case number%5 == 2:
		return write(func(ctx context.Context, w *Writer) error { return w.Apply(ctx, nil, quads) }, func(s state) { s.apply(nil, quads) })
	case number%10 == 3:
		return write(func(ctx context.Context, w *Writer) error { return w.Drop(ctx, name) }, func(s state) { s.drop(name) })
	case number%10 == 8:
		return operations()["compact"]
	}
	return write(func(ctx context.Context, w *Writer) error { return commit(ctx, w, source, triples) }, func(s state) { s.load(source, triples) })
}

// writeForEver runs the numbered operations from one on, and prints a line for each that is done.
func writeForEver(dir, _ string, first int) error {
	for number := first; ; number++ {
		if err := numbered(number).run(context.Background(), dir); err != nil {
			return err
		}
		fmt.Println("done")
	}
}

func TestKillsAtRandomTimes(t *testing.T) {
	t.Parallel()
	dir, model, next := storeFolder(t), newState(), 0
	for range 20 {
		command := childCommand(t, "write for ever", dir, "", next)
		output, err := command.StdoutPipe()
		must(t, err)
		must(t, command.Start())
		// The clock starts at the first report, so that a slow machine still gets somewhere.
		for lines, first := bufio.NewScanner(output), next; lines.Scan(); next++ {
			if lines.Text() != "done" {
				t.Fatalf("operation %d: %s", next, lines.Text())
			}
			if next == first {
				time.AfterFunc(rand.N(80*time.Millisecond), func() { _ = command.Process.Kill() })
			}
			numbered(next).effect(model)
		}
		_ = command.Wait() // It reports the kill.
		requireSound(t, dir)
		if got := readStore(t, dir); !got.equal(model) {
			numbered(next).effect(model)
			next++
			requireState(t, got, model)
		}
	}
}
