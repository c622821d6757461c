package federation

import (
	"fmt"
	"net/http"
)

// Cut says why an answer that came as a success is not whole.
type Cut struct {
	// Reason follows the name of the server. Remedy, for its operator, may follow that.
	Reason, Remedy string
	Timeout        bool
}

// CutShort is nil for a whole answer. Virtuoso marks its row cap and its partial answers only by headers.
func CutShort(response *http.Response) *Cut {
	state := response.Header.Get("X-SQL-State")
	switch limit := response.Header.Get("X-SPARQL-MaxRows"); {
	case state != "" && state != "00000":
		return &Cut{
			Reason:  fmt.Sprintf("stopped early, so its answer is incomplete: %.10s %.100s", state, response.Header.Get("X-SQL-Message")),
			Remedy:  "; take any timeout out of the endpoint's URL, or raise MaxQueryExecutionTime in virtuoso.ini",
			Timeout: state == "S1TAT",
		}
	case limit != "":
		return &Cut{
			Reason: fmt.Sprintf("cut its answer short at %.20s rows", limit),
			Remedy: "; raise ResultSetMaxRows under [SPARQL] in virtuoso.ini and restart it, or ask for less, as with a report's --source, --holder or --within",
		}
	case response.StatusCode == http.StatusPartialContent:
		return &Cut{Reason: "sent only a part of its answer"}
	}
	return nil
}
