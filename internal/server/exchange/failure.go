package exchange

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	rdfsyntax "github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/eval"
	"github.com/ricograph/ricograph/internal/sparql/federation"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

// StatusClientGone is nginx's status for a request whose client left. Only logs and metrics see it.
const StatusClientGone = 499

// Failure is an error as a client is told it.
type Failure struct {
	Status  int
	Message string
}

func (f *Failure) Error() string { return f.Message }

// Failf returns a *Failure.
func Failf(status int, format string, arguments ...any) error {
	return &Failure{Status: status, Message: fmt.Sprintf(format, arguments...)}
}

// FailureOf says what to tell a client about an error. The text of an
// unforeseen one may name the server's files, so it goes only to the log.
func FailureOf(err error) *Failure {
	if failure, ok := errors.AsType[*Failure](err); ok {
		return failure
	}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return &Failure{Status: http.StatusBadRequest, Message: err.Error() + "\n" + fault.Excerpt()}
	}
	if status := statusOf(err); status != 0 {
		return &Failure{Status: status, Message: err.Error()}
	}
	return &Failure{Status: http.StatusInternalServerError, Message: "the server failed; its log says why"}
}

func statusOf(err error) int {
	if upstream, ok := errors.AsType[*backend.UpstreamError](err); ok {
		switch {
		case upstream.Timeout:
			return http.StatusGatewayTimeout
		case upstream.Status == http.StatusBadRequest, upstream.Status == http.StatusUnprocessableEntity:
			return upstream.Status
		}
		return http.StatusBadGateway
	}
	switch {
	case errors.Is(err, context.Canceled):
		return StatusClientGone
	case errors.Is(err, federation.ErrNotAllowed), errors.Is(err, eval.ErrNoService):
		return http.StatusForbidden
	case errors.Is(err, budget.ErrOverLimit):
		return http.StatusUnprocessableEntity
	case errors.Is(err, rdf.ErrNotXML):
		return http.StatusNotAcceptable
	case is[*federation.Error](err):
		return http.StatusBadGateway
	case is[*report.NotFoundError](err):
		return http.StatusNotFound
	case sparql.IsMistake(err), errors.Is(err, backend.ErrNoPlan), is[*report.OptionError](err), is[*rdfsyntax.Error](err):
		return http.StatusBadRequest
	}
	return 0
}

func is[E error](err error) bool {
	_, found := errors.AsType[E](err)
	return found
}
