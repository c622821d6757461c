package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"time"
)

// ricograph is the binary under test, with a store.
type ricograph struct{ program, store string }

func (r ricograph) command(ctx context.Context, arguments ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, r.program, arguments...)
	command.Env = append(os.Environ(), "RICOGRAPH_STORE="+r.store)
	return command
}

func (r ricograph) run(ctx context.Context, arguments ...string) (string, error) {
	printed, _, err := output(r.command(ctx, arguments...))
	return printed, err
}

func output(command *exec.Cmd) (printed, warned string, err error) {
	var stdout, stderr strings.Builder
	command.Stdout, command.Stderr = &stdout, &stderr
	if err := command.Run(); err != nil {
		return "", "", fmt.Errorf("%s: %w: %s", command, err, stderr.String())
	}
	return stdout.String(), stderr.String(), nil
}

// collectedHeap finds the heap's size at the end of a collection, in the runtime's trace.
var collectedHeap = regexp.MustCompile(`\d+->(\d+)->\d+ MB`)

func (r ricograph) load(ctx context.Context, arguments ...string) (took time.Duration, peakHeap int64, err error) {
	command := r.command(ctx, append([]string{"load"}, arguments...)...)
	command.Env = append(command.Env, "GODEBUG=gctrace=1")
	start := time.Now()
	_, trace, err := output(command)
	return time.Since(start), largest(collectedHeap, trace) << 20, err
}

func (r ricograph) serve(ctx context.Context) (*server, error) {
	return startServer(ctx, func(address string) *exec.Cmd { return r.command(ctx, "serve", "--addr", address) })
}
