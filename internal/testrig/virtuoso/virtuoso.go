// Package virtuoso runs a throw-away Virtuoso on loopback, for tests and benchmarks.
// It needs the programs of Debian's virtuoso-opensource-7-bin.
package virtuoso

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// The programs that must be on the PATH.
const (
	ServerProgram = "virtuoso-t"
	SQLProgram    = "isql-vt"
)

// User and Password are those of a new database's administrator.
const (
	User     = "dba"
	Password = "dba"
)

const (
	pollInterval = 50 * time.Millisecond
	// startAttempts allows for another process taking a port between its choice and its use.
	startAttempts = 3
)

// Server is a running Virtuoso.
type Server struct {
	// Endpoint answers queries from anyone.
	Endpoint string
	// AuthEndpoint also takes updates, from User and Password by Digest authentication.
	AuthEndpoint string

	sqlAddress string
	command    *exec.Cmd
	exited     chan struct{}
}

// Start runs Virtuoso with its database in folder, which it creates there if need
// be, and returns once it answers. ctx bounds the start only. The caller must Stop it.
func Start(ctx context.Context, folder string, options Options) (server *Server, err error) {
	if folder, err = filepath.Abs(folder); err != nil {
		return nil, err
	}
	for range startAttempts {
		if server, err = start(ctx, folder, options); !errors.Is(err, errExited) {
			break
		}
	}
	return server, err
}

var errExited = errors.New(ServerProgram + " ended as it started")

func start(ctx context.Context, folder string, options Options) (*Server, error) {
	sqlAddress, httpAddress, err := freeAddresses()
	if err != nil {
		return nil, err
	}
	settings := filepath.Join(folder, "virtuoso.ini")
	if err := os.WriteFile(settings, options.ini(folder, sqlAddress, httpAddress), 0o600); err != nil {
		return nil, err
	}
	server := &Server{
		Endpoint: "http://" + httpAddress + "/sparql", AuthEndpoint: "http://" + httpAddress + "/sparql-auth",
		sqlAddress: sqlAddress, exited: make(chan struct{}),
		// In the foreground it stays our child, so it can be waited for and measured.
		command: exec.Command(ServerProgram, "+foreground", "+wait", "-c", settings),
	}
	var log bytes.Buffer
	server.command.Dir, server.command.Stdout, server.command.Stderr = folder, &log, &log
	endWithParent(server.command)
	if err := server.command.Start(); err != nil {
		return nil, err
	}
	go func() {
		_ = server.command.Wait() // It ends by a signal; the log says more than its status.
		close(server.exited)
	}()
	if err := server.waitUntilReady(ctx); err != nil {
		server.Stop()
		return nil, fmt.Errorf("%w:\n%s", err, &log)
	}
	return server, nil
}

func freeAddresses() (first, second string, err error) {
	var addresses [2]string
	for i := range addresses {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return "", "", err
		}
		defer listener.Close()
		addresses[i] = listener.Addr().String()
	}
	return addresses[0], addresses[1], nil
}

func (s *Server) waitUntilReady(ctx context.Context) error {
	for !s.answers(ctx) {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-s.exited:
			return errExited
		case <-time.After(pollInterval):
		}
	}
	return nil
}

func (s *Server) answers(ctx context.Context) bool {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, s.Endpoint+"?query=ASK%7B%7D", nil)
	if err != nil {
		return false
	}
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.StatusCode == http.StatusOK
}

// PID is the server's process id.
func (s *Server) PID() int { return s.command.Process.Pid }

// Stop kills the server and waits for it to end. It takes no checkpoint.
func (s *Server) Stop() {
	_ = s.command.Process.Kill() // It fails only if the process has ended.
	<-s.exited
}

// SQL runs statements, each ended by a semicolon and a new line, as the administrator. It returns what isql prints.
func (s *Server) SQL(ctx context.Context, statements string) (string, error) {
	command := exec.CommandContext(ctx, SQLProgram, s.sqlAddress, User, Password, "VERBOSE=OFF", "BANNER=OFF", "PROMPT=OFF", "ERRORS=STDOUT")
	command.Stdin = strings.NewReader(statements + "\n")
	printed, err := command.CombinedOutput()
	// isql's exit status says nothing of a statement that failed.
	if err == nil && bytes.Contains(printed, []byte("*** Error")) {
		err = errors.New("a statement failed")
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", SQLProgram, err, bytes.TrimSpace(printed))
	}
	return string(printed), nil
}

// AllowAnonymousUpdates lets Endpoint take updates without credentials.
func (s *Server) AllowAnonymousUpdates(ctx context.Context) error {
	_, err := s.SQL(ctx, `GRANT SPARQL_UPDATE TO "SPARQL";`+"\nDB.DBA.RDF_DEFAULT_USER_PERMS_SET('nobody', 7);")
	return err
}
