package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// ricograph is the binary under test, with the variables that name its store.
type ricograph struct {
	program string
	store   []string
}

func withFolder(program, folder string) ricograph {
	return ricograph{program, []string{"RICOGRAPH_STORE=" + folder}}
}

func (r ricograph) command(ctx context.Context, arguments ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, r.program, arguments...)
	// The user's own settings could name a real store.
	command.Env = append(slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "RICOGRAPH_") }), r.store...)
	return command
}

func (r ricograph) run(ctx context.Context, arguments ...string) (string, error) {
	var printed strings.Builder
	err := finish(r.command(ctx, arguments...), &printed, func(int) {})
	return printed.String(), err
}

// finish runs a command to its end, and gives started its process id.
func finish(command *exec.Cmd, stdout io.Writer, started func(pid int)) error {
	var stderr strings.Builder
	command.Stdout, command.Stderr = stdout, &stderr
	if err := command.Start(); err != nil {
		return err
	}
	started(command.Process.Pid)
	if err := command.Wait(); err != nil {
		return fmt.Errorf("%s: %w: %s", strings.Join(command.Args[1:], " "), err, strings.TrimSpace(stderr.String()))
	}
	return nil
}

// usage is what a whole process took. Its peak memory includes mapped files.
type usage struct {
	took       time.Duration
	peakMemory int64
}

// measure asks the system for the peak as the process runs, since the figure that it gives at the end includes this process's own.
func (r ricograph) measure(ctx context.Context, arguments ...string) (usage, error) {
	start, ended, peak := time.Now(), make(chan struct{}), make(chan int64, 1)
	watch := func(pid int) {
		var most int64
		for ticks := time.Tick(memoryInterval); ; {
			most = max(most, memoryOf(pid, "VmHWM"))
			select {
			case <-ticks:
			case <-ended:
				peak <- most
				return
			}
		}
	}
	err := finish(r.command(ctx, arguments...), nil, func(pid int) { go watch(pid) })
	took := time.Since(start)
	if close(ended); err != nil {
		return usage{}, err
	}
	return usage{took, <-peak}, nil
}

func (r ricograph) serve(ctx context.Context) (*server, error) {
	return startServer(ctx, func(address string) *exec.Cmd { return r.command(ctx, "serve", "--addr", address) })
}
