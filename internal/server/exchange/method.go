package exchange

import (
	"net/http"
	"slices"
	"strings"
)

// Handler answers a request, or returns why it could not.
type Handler func(*Reply, *http.Request) error

// OnlyMethods answers OPTIONS, and refuses any other method that is not allowed.
func OnlyMethods(handle Handler, allowed ...string) Handler {
	list := strings.Join(allowed, ", ")
	return func(reply *Reply, request *http.Request) error {
		if slices.Contains(allowed, request.Method) {
			return handle(reply, request)
		}
		reply.Header().Set("Allow", list)
		if request.Method == http.MethodOptions {
			reply.Status = http.StatusNoContent
			return nil
		}
		return Failf(http.StatusMethodNotAllowed, "the method must be one of %s", list)
	}
}

// OnlyGet is OnlyMethods for GET and HEAD.
func OnlyGet(handle Handler) Handler { return OnlyMethods(handle, http.MethodGet, http.MethodHead) }
