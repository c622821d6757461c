//go:build linux || darwin

package store

import (
	"context"
	"strings"
	"syscall"
	"testing"
)

func init() {
	children["limit file size"] = func(dir, name string, step int) error {
		size := uint64(step) * uint64(step) * 40
		if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: size, Max: size}); err != nil {
			return err
		}
		return operations()[name].run(context.Background(), dir)
	}
}

// The system itself cuts writes short here, as it does on a full disk.
func TestWritesCutShort(t *testing.T) {
	for _, name := range []string{"first load", "replace"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			atEveryStep(t, name, func(t *testing.T, name, dir string, step int) (reached, done bool) {
				output, err := childCommand(t, "limit file size", dir, name, step).Output()
				if err != nil && !strings.Contains(string(output), syscall.EFBIG.Error()) {
					t.Fatalf("step %d: %v: %s", step, err, output)
				}
				return err != nil, err == nil
			})
		})
	}
}
