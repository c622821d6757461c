package guard

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/server/exchange"
)

// smallBody is how much of a body is read before its request has a turn. It costs no more than
// headers do, and so one who sends an ordinary query slowly keeps nobody out.
const smallBody = 64 << 10

// awaitBody sets how long the next part of a body may take. It is for a body that has not ended:
// after that, net/http would take the deadline for a lost client.
func (g *Guard) awaitBody(ctx context.Context) {
	deadline := time.Now().Add(g.rules.Patience)
	if limit, limited := ctx.Deadline(); limited && limit.Before(deadline) {
		deadline = limit
	}
	holdingsOf(ctx).reply.SetReadDeadline(deadline)
}

// patientBody gives up on a sender who stalls, and tells each failure as the client's.
type patientBody struct {
	body  io.Reader
	ctx   context.Context
	guard *Guard
	err   error
}

func (p *patientBody) Read(buffer []byte) (n int, _ error) {
	if p.err == nil {
		p.guard.awaitBody(p.ctx)
		n, p.err = p.body.Read(buffer)
	}
	return n, p.err
}

// Stream gives a request's body as it was sent, up to a limit. Its errors are for BodyFailure.
func (g *Guard) Stream(request *http.Request, limit int64) io.Reader {
	body := &patientBody{body: http.MaxBytesReader(nil, request.Body, limit), ctx: request.Context(), guard: g}
	if request.Body == http.NoBody {
		body.err = io.EOF
	} else if request.ContentLength > limit {
		body.err = &http.MaxBytesError{Limit: limit}
	}
	return body
}

// Body reads a request's whole body. Unless that is small, it first takes a reader's turn, if the request has no turn yet.
func (g *Guard) Body(request *http.Request) (string, error) {
	encoding := strings.ToLower(request.Header.Get("Content-Encoding"))
	zipped := encoding == "gzip" || encoding == "x-gzip"
	if !zipped && encoding != "" && encoding != "identity" {
		return "", exchange.Failf(http.StatusUnsupportedMediaType, "a body can be compressed with gzip, not %q", encoding)
	}
	size := smallBody
	if request.ContentLength >= 0 {
		size = int(min(request.ContentLength+1, smallBody))
	}
	sent := bufio.NewReaderSize(g.Stream(request, g.rules.MaxBodyBytes), size)
	start, err := sent.Peek(size)
	ended := errors.Is(err, io.EOF)
	if ended && !zipped {
		return string(start), nil
	}
	if err != nil && !ended {
		return "", BodyFailure(err)
	}
	if len(holdingsOf(request.Context()).turns) == 0 {
		if err := g.takeReadersTurn(request.Context()); err != nil {
			return "", err
		}
	}
	var body io.Reader = sent
	if zipped {
		unzipped, err := gzip.NewReader(sent)
		if err != nil {
			return "", BodyFailure(err)
		}
		body = http.MaxBytesReader(nil, unzipped, g.rules.MaxBodyBytes)
	}
	var content strings.Builder
	content.Grow(int(max(request.ContentLength, 0)))
	if _, err := io.Copy(&content, body); err != nil {
		return "", BodyFailure(err)
	}
	return content.String(), nil
}

// BodyFailure says what to tell a client whose body could not be read.
func BodyFailure(err error) error {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return exchange.Failf(http.StatusRequestEntityTooLarge, "the body is over the server's limit of %d bytes", tooLarge.Limit)
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return exchange.Failf(http.StatusRequestTimeout, "the body took too long to arrive")
	}
	return exchange.Failf(http.StatusBadRequest, "the body cannot be read: %v", err)
}
