package virtuoso

import (
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/testrig/suites"
)

func TestServerAnswersUntilStopped(t *testing.T) {
	suites.Program(t, ServerProgram)
	server, err := Start(t.Context(), t.TempDir(), Options{RowCap: 123})
	if err != nil {
		t.Fatal(err)
	}
	defer server.Stop()
	printed, err := server.SQL(t.Context(), "SELECT cfg_item_value(virtuoso_ini_path(), 'SPARQL', 'ResultSetMaxRows');")
	if err != nil || strings.TrimSpace(printed) != "123" {
		t.Errorf("the row cap is %q, %v; want 123", printed, err)
	}
	if _, err := server.SQL(t.Context(), "SELECT * FROM absent;"); err == nil {
		t.Error("a failed statement gave no error")
	}
	if err := server.AllowAnonymousUpdates(t.Context()); err != nil {
		t.Error(err)
	}
	if server.Stop(); server.answers(t.Context()) {
		t.Error("the server answers after Stop")
	}
}
