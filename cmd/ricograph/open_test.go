package main

import (
	"bufio"
	"net/http"
	"net/http/cookiejar"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestOpenPrintsAnAddressThatLetsOneBrowserIn(t *testing.T) {
	command := exec.Command("ricograph", "open", "--no-browser", "--addr", "127.0.0.1:0", "--store", filepath.Join(t.TempDir(), "store"))
	pipe, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	defer func() {
		_ = command.Process.Signal(syscall.SIGTERM)
		if err := command.Wait(); err != nil {
			t.Errorf("after SIGTERM: %v", err)
		}
	}()
	address, _ := bufio.NewReader(pipe).ReadString('\n')
	for _, want := range []int{http.StatusOK, http.StatusForbidden} {
		jar, _ := cookiejar.New(nil)
		response, err := (&http.Client{Jar: jar}).Get(strings.TrimSpace(address))
		if err != nil {
			t.Fatal(err)
		}
		if response.Body.Close(); response.StatusCode != want || want == http.StatusOK && response.Request.URL.Path != "/add" {
			t.Errorf("%s gave %d, want %d", response.Request.URL, response.StatusCode, want)
		}
	}
}

func TestOpenServesOnlyThisComputer(t *testing.T) {
	// The port is no number, so nothing could listen even without the check.
	got, err := exec.Command("ricograph", "open", "--no-browser", "--addr", ":none").CombinedOutput()
	if err == nil || !strings.Contains(string(got), "only this computer") {
		t.Errorf("%v, %s", err, got)
	}
}
