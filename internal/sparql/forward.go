package sparql

// A request for a remote store is checked here, since that store would run its
// SERVICE and LOAD for anyone. Engines differ on whether a \u escape can end a
// string or a comment, so a text must pass as either sort would read it.

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/federation"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

const byteOrderMark = "\uFEFF"

// outboundClause finds what could be SERVICE or LOAD with an address, in any dialect.
var outboundClause = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(service|load)\s*(silent\s*)?([<?$#]|[^\s"']*:)`)
})

// escapedBackslashes is matched from the left, so its last pair keeps it in step with a run of backslashes.
var escapedBackslashes = strings.NewReplacer(`\\u`, `\\\u0075`, `\\U`, `\\\u0055`, `\\`, `\\`)

// GuardBackslashes escapes a "u" that follows an escaped backslash. An engine that expands
// escapes before it parses, as QLever does, would take the two for the start of one.
func GuardBackslashes(text string) string {
	if !strings.Contains(text, `\\`) {
		return text
	}
	return escapedBackslashes.Replace(text)
}

// ForwardQuery checks a query's syntax, and its SERVICE patterns against the
// allowed hosts. It returns the request with its well-known prefixes declared.
func (e *Engine) ForwardQuery(ctx context.Context, request Request) (Request, algebra.Form, error) {
	query, err := vet(ctx, request, e.ParseQuery, e.client.Allowed.CheckQuery)
	if err != nil {
		return Request{}, 0, err
	}
	request.Text = syntax.Declarations(query.Undeclared) + strings.TrimPrefix(request.Text, byteOrderMark)
	return request, query.Form, nil
}

// ForwardUpdate is ForwardQuery for an update, and checks LOAD too.
func (e *Engine) ForwardUpdate(ctx context.Context, request Request) (Request, error) {
	update, err := vet(ctx, request, e.ParseUpdate, e.client.Allowed.CheckUpdate)
	if err != nil {
		return Request{}, err
	}
	request.Text = syntax.Declarations(update.Undeclared) + strings.TrimPrefix(request.Text, byteOrderMark)
	return request, nil
}

func vet[T any](ctx context.Context, request Request, parse func(context.Context, Request) (*T, error), check func(*T) error) (*T, error) {
	parsed, err := parse(ctx, request)
	if err == nil {
		err = check(parsed)
	}
	if err != nil {
		return nil, err
	}
	if expanded := syntax.ExpandEscapes(GuardBackslashes(request.Text)); expanded != request.Text && outboundClause().MatchString(expanded) {
		if other, err := parse(ctx, Request{Text: expanded}); err != nil || check(other) != nil {
			return nil, fmt.Errorf(`SERVICE or LOAD beside \u escapes that a remote store may read differently is %w`, federation.ErrNotAllowed)
		}
	}
	return parsed, nil
}
