// Package exchange holds what every route needs to answer a request: content
// negotiation, the status for each error, and a reply that cannot end well
// unless it is whole.
package exchange

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	// heldBytes is how much of a reply is held back, so that a failure within it still gets its own status.
	heldBytes = 256 << 10
	// leastCompressed is the size under which gzip costs more than it saves.
	leastCompressed = 1 << 10
)

var (
	buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}
	zippers = sync.Pool{New: func() any {
		zipper, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed) // The level is valid.
		return zipper
	}}
)

// Reply is an http.ResponseWriter that holds back the start of its body, and
// compresses it if the client allows. It ends with Finish or Abort.
type Reply struct {
	// Status can be changed until the reply has started.
	Status int
	// Explained is set by a handler that returns an error which its reply already tells.
	Explained bool

	ctx     context.Context
	client  patientWriter
	request *http.Request
	held    *bytes.Buffer
	// body is set once the held bytes have been passed on.
	body   io.Writer
	zipper *gzip.Writer
	spool  *spool
}

// NewReply gives up on a client that takes longer than patience over one write.
func NewReply(writer http.ResponseWriter, request *http.Request, patience time.Duration) *Reply {
	return &Reply{
		Status: http.StatusOK, ctx: request.Context(), request: request, held: buffers.Get().(*bytes.Buffer),
		client: patientWriter{ResponseWriter: writer, patience: patience},
	}
}

// Within binds the reply to a context. Once that ends, nothing can be written but what is held back.
func (r *Reply) Within(ctx context.Context) {
	r.ctx = ctx
	r.client.deadline, _ = ctx.Deadline()
}

// Context is the one that binds the reply.
func (r *Reply) Context() context.Context { return r.ctx }

// SetReadDeadline sets how long the request's body may take.
func (r *Reply) SetReadDeadline(deadline time.Time) {
	// Only a writer with no connection, and so no need of a deadline, refuses one.
	_ = http.NewResponseController(r.client.ResponseWriter).SetReadDeadline(deadline)
}

// Header implements http.ResponseWriter.
func (r *Reply) Header() http.Header { return r.client.Header() }

// WriteHeader implements http.ResponseWriter. It sends nothing yet.
func (r *Reply) WriteHeader(status int) { r.Status = status }

// SetType sets the body's media type. All text is UTF-8.
func (r *Reply) SetType(mediaType string) {
	if strings.HasPrefix(mediaType, "text/") {
		mediaType += "; charset=utf-8"
	}
	r.Header().Set("Content-Type", mediaType)
}

func (r *Reply) Write(content []byte) (int, error) {
	if r.body == nil && r.held.Len()+len(content) <= heldBytes {
		return r.held.Write(content)
	}
	err := context.Cause(r.ctx)
	if err == nil && r.body == nil {
		err = r.start()
	}
	if err != nil {
		return 0, err
	}
	return r.body.Write(content)
}

// start opens a body of unknown length.
func (r *Reply) start() (err error) {
	r.body = &r.client
	if !r.request.ProtoAtLeast(1, 1) {
		if r.spool, err = newSpool(); err != nil {
			r.body = nil
			return err
		}
		r.body = r.spool
	}
	if acceptsGzip(r.request) {
		r.body = r.zipTo(r.body)
	}
	if r.spool == nil {
		r.client.WriteHeader(r.Status)
	}
	_, err = r.body.Write(r.held.Bytes())
	return err
}

func (r *Reply) zipTo(destination io.Writer) *gzip.Writer {
	r.Header().Set("Content-Encoding", "gzip")
	r.Header().Del("Content-Length")
	r.zipper = zippers.Get().(*gzip.Writer)
	r.zipper.Reset(destination)
	return r.zipper
}

// Retract forgets the body so far. It reports false if the client already has some of it.
func (r *Reply) Retract() bool {
	if r.body != nil && r.spool == nil || r.client.failed {
		return false
	}
	r.dropStream()
	r.held.Reset()
	for _, name := range [...]string{"Content-Encoding", "Content-Disposition", "Content-Length", "Location"} {
		r.Header().Del(name)
	}
	return true
}

// Finish sends the rest of a whole reply.
func (r *Reply) Finish() error {
	defer r.release()
	if r.body == nil {
		return r.sendHeld()
	}
	if r.zipper != nil {
		if err := r.zipper.Close(); err != nil {
			return err
		}
	}
	if r.spool == nil {
		return nil
	}
	r.sendHeader(r.spool.size)
	return r.spool.copyTo(&r.client)
}

func (r *Reply) sendHeld() error {
	content := r.held
	if content.Len() >= leastCompressed && acceptsGzip(r.request) {
		content = buffers.Get().(*bytes.Buffer)
		defer recycle(content)
		zipper := r.zipTo(content)
		_, _ = zipper.Write(r.held.Bytes()) // A buffer takes all.
		_ = zipper.Close()
	}
	if content.Len() == 0 {
		r.client.WriteHeader(r.Status)
		return nil
	}
	r.sendHeader(int64(content.Len()))
	_, err := r.client.Write(content.Bytes())
	return err
}

func (r *Reply) sendHeader(length int64) {
	r.Header().Set("Content-Length", strconv.FormatInt(length, 10))
	r.client.WriteHeader(r.Status)
}

// Abort ends a reply that could not be retracted. The caller must then panic
// with http.ErrAbortHandler, which drops the connection before the last chunk.
// For a client that ignores that, the body ends in a line that no format can
// parse, since its quotation mark is never closed.
func (r *Reply) Abort(reason string) {
	defer r.release()
	if r.client.failed {
		return
	}
	reason, _, _ = strings.Cut(strings.ReplaceAll(reason, `"`, "'"), "\n")
	// The connection is about to go, so there is nothing to do about errors.
	_, _ = fmt.Fprintf(r.body, "\n\"INCOMPLETE RESULT: %s\n", reason)
	if r.zipper != nil {
		_ = r.zipper.Flush()
	}
	_ = http.NewResponseController(r.client.ResponseWriter).Flush()
}

// Sent is how many bytes of body went to the client.
func (r *Reply) Sent() int64 { return r.client.sent }

func (r *Reply) dropStream() {
	if r.zipper != nil {
		zippers.Put(r.zipper)
	}
	if r.spool != nil {
		r.spool.discard()
	}
	r.body, r.zipper, r.spool = nil, nil, nil
}

func (r *Reply) release() {
	r.dropStream()
	recycle(r.held)
	r.held = nil
}

func recycle(buffer *bytes.Buffer) {
	buffer.Reset()
	buffers.Put(buffer)
}
