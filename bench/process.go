package main

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"
	"time"
)

// server is a child process that answers HTTP on loopback.
type server struct {
	url     string
	command *exec.Cmd
	exited  chan struct{}
}

// startServer runs the command that is made for a free address, and returns once that answers SPARQL.
func startServer(ctx context.Context, command func(address string) *exec.Cmd) (*server, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	address := listener.Addr().String()
	listener.Close()
	s := &server{url: "http://" + address, command: command(address), exited: make(chan struct{})}
	var printed strings.Builder
	s.command.Stderr = &printed
	if err := s.command.Start(); err != nil {
		return nil, err
	}
	go func() {
		_ = s.command.Wait() // What it printed says more than its status.
		close(s.exited)
	}()
	for {
		if _, err := (query{text: "ASK {}"}).send(ctx, s.url+"/sparql", patience); err == nil {
			return s, nil
		}
		select {
		case <-s.exited:
			return nil, fmt.Errorf("it ended before it answered: %.200s", strings.TrimSpace(printed.String()))
		case <-time.After(20 * time.Millisecond):
		}
	}
}

func (s *server) stop() {
	_ = s.command.Process.Kill() // It fails only if the process has ended.
	<-s.exited
}

// memoryOf reads a line of a process's status, in bytes. It is zero except on Linux.
func memoryOf(pid int, line string) (bytes int64) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, figure, _ := strings.Cut(string(status), line+":")
	_, _ = fmt.Sscan(figure, &bytes)
	return bytes << 10
}
