package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ricograph": main}) }

func TestScripts(t *testing.T) {
	sample, err := filepath.Abs("../../testdata/sample")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:   "testdata/script",
		Setup: func(env *testscript.Env) error { env.Setenv("SAMPLE", sample); return nil },
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits runs "exits STATUS ARGUMENT...", and wants ricograph to end with that status.
func exits(script *testscript.TestScript, _ bool, arguments []string) {
	err := script.Exec("ricograph", arguments[1:]...)
	if failure, failed := errors.AsType[*exec.ExitError](err); !failed || strconv.Itoa(failure.ExitCode()) != arguments[0] {
		script.Fatalf("ended with %v, want status %s", err, arguments[0])
	}
}

func TestEveryCommandsHelpHasAnExample(t *testing.T) {
	for _, command := range newApp().Commands {
		if !regexp.MustCompile(`Example:\n.*ricograph ` + command.Name).MatchString(command.Description) {
			t.Errorf("%s has no example", command.Name)
		}
	}
}
