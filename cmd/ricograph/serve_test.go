package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// startServing runs `ricograph serve` on a free port until the test ends, and returns its URL.
func startServing(t *testing.T, arguments ...string) string {
	t.Helper()
	command := exec.Command("ricograph", append([]string{"serve", "--addr", "127.0.0.1:0", "--log-format", "json"}, arguments...)...)
	pipe, err := command.StderrPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	log, drained := bufio.NewReader(pipe), make(chan struct{})
	first, _ := log.ReadBytes('\n')
	go func() {
		_, _ = io.Copy(io.Discard, log)
		close(drained)
	}()
	t.Cleanup(func() {
		_ = command.Process.Signal(syscall.SIGTERM)
		<-drained
		if err := command.Wait(); err != nil {
			t.Errorf("after SIGTERM: %v", err)
		}
	})
	var started struct{ URL string }
	if err := json.Unmarshal(first, &started); err != nil {
		t.Fatalf("the log starts with %q", first)
	}
	return started.URL
}

func postForm(t *testing.T, address, field, text, token string) (int, string) {
	t.Helper()
	address = strings.Replace(address, "//", "//me:"+token+"@", 1)
	response, err := http.PostForm(address+"sparql?format=csv", url.Values{field: {text}})
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, string(body)
}

func writtenFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestServeListensOnLoopbackByDefault(t *testing.T) {
	help, err := exec.Command("ricograph", "serve", "--help").Output()
	if err != nil || !strings.Contains(string(help), `(default: "127.0.0.1:7979")`) {
		t.Errorf("%v\n%s", err, help)
	}
}

func TestServeTakesItsTokenFromTheEnvironmentOrAFile(t *testing.T) {
	load := "LOAD <file://" + writtenFile(t, "private.ttl", "<urn:x:s> <urn:x:p> 1 .") + ">"
	for _, test := range []struct {
		variable, file, sent, update string
		want                         int
	}{
		{"", "", "", "CLEAR ALL", http.StatusForbidden},
		{"one", "", "one", "CLEAR ALL", http.StatusNoContent},
		{"one", "two\n", "two", "CLEAR ALL", http.StatusNoContent},
		{"one", "two\n", "one", "CLEAR ALL", http.StatusUnauthorized},
		{"one", "", "one", load, http.StatusForbidden},
	} {
		t.Setenv("RICOGRAPH_TOKEN", test.variable)
		arguments := []string{"--store", filepath.Join(t.TempDir(), "store")}
		if test.file != "" {
			arguments = append(arguments, "--token-file", writtenFile(t, "token", test.file))
		}
		if status, body := postForm(t, startServing(t, arguments...), "update", test.update, test.sent); status != test.want {
			t.Errorf("%+v: status %d, %s", test, status, body)
		}
	}
}

func TestServeRefusesBadSettings(t *testing.T) {
	for want, arguments := range map[string][]string{
		"HOST:PORT":     {"--addr", "7979"},
		"above 0":       {"--max-queries", "0"},
		"not an origin": {"--cors", "www.example.org"},
		"one line":      {"--token-file", writtenFile(t, "token", "\n")},
	} {
		if got, err := exec.Command("ricograph", append([]string{"serve"}, arguments...)...).CombinedOutput(); err == nil || !strings.Contains(string(got), want) {
			t.Errorf("%v: %v, %s", arguments, err, got)
		}
	}
}

func TestALoadByAnotherProcessAppearsWhole(t *testing.T) {
	store := filepath.Join(t.TempDir(), "store")
	address, before := startServing(t, "--store", store), 0
	for _, records := range []int{600, 400} {
		rows := "legacyId,title,levelOfDescription,extentAndMedium\n"
		for i := range records {
			rows += fmt.Sprintf("%d,Fonds %d of %d,Fonds,1 m\n", i, i, records)
		}
		loading, loaded := exec.Command("ricograph", "load", "--store", store, "--source", "all", writtenFile(t, "all.csv", rows)), make(chan error, 1)
		go func() { loaded <- loading.Run() }()
		for ended := false; !ended; {
			ended = len(loaded) > 0
			_, got := postForm(t, address, "query", "SELECT (COUNT(*) AS ?n) { ?record rico:title ?title ; rico:hasExtent/rg:linearMetres ?metres }", "")
			if got != fmt.Sprintf("n\r\n%d\r\n", records) && (ended || got != fmt.Sprintf("n\r\n%d\r\n", before)) {
				t.Errorf("between %d records and %d, got %q", before, records, got)
			}
		}
		if err := <-loaded; err != nil {
			t.Fatal(err)
		}
		before = records
	}
}
