package main

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
)

// Nothing is sent to this address: opening a remote store only checks it.
const unusedEndpoint = "http://127.0.0.1:1/sparql"

func TestChoiceOfStore(t *testing.T) {
	for _, c := range []struct{ storeVariable, endpointVariable, flags, want string }{
		{want: defaultStore},
		{flags: "--endpoint http://ada:secret@127.0.0.1:1/sparql", want: unusedEndpoint},
		{endpointVariable: unusedEndpoint, want: unusedEndpoint},
		{endpointVariable: unusedEndpoint, flags: "--store mine", want: "mine"},
		{storeVariable: "mine", flags: "--endpoint " + unusedEndpoint, want: unusedEndpoint},
		{storeVariable: "mine", endpointVariable: unusedEndpoint, want: "usage: both RICOGRAPH_STORE"},
		{flags: "--store mine --endpoint " + unusedEndpoint, want: "usage: --store and --endpoint"},
		{flags: "--endpoint=", want: "usage: --endpoint cannot be empty"},
		{flags: "--endpoint mine", want: "usage: the endpoint is not an http"},
		{flags: "--update-endpoint " + unusedEndpoint, want: "usage: --update-endpoint needs"},
	} {
		t.Setenv("RICOGRAPH_STORE", c.storeVariable)
		t.Setenv("RICOGRAPH_ENDPOINT", c.endpointVariable)
		var got string
		app := &cli.App{Commands: []*cli.Command{{Name: "open", Flags: queryingFlags(), Action: withBackend(func(_ *cli.Context, store backend.Backend) error {
			if local, ok := store.(*embedded.Backend); ok {
				got = local.Folder
			} else {
				got = fmt.Sprint(store)
			}
			return nil
		})}}}
		if err := app.Run(strings.Fields("ricograph open " + c.flags)); errors.As(err, new(usageError)) {
			got = "usage: " + err.Error()
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestCommandsForTheEmbeddedStoreRefuseAnEndpoint(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("RICOGRAPH_STORE", "")
	for _, command := range []string{"export", "check", "compact"} {
		for variable, flags := range map[string]string{unusedEndpoint: "", "": " --endpoint " + unusedEndpoint} {
			t.Setenv("RICOGRAPH_ENDPOINT", variable)
			err := newApp().Run(strings.Fields("ricograph " + command + flags))
			if !errors.As(err, new(usageError)) || !strings.Contains(err.Error(), "only on an embedded store") {
				t.Errorf("%s%s: got %v", command, flags, err)
			}
		}
	}
}
