package exchange

import (
	"net/http"
	"time"
)

// lastWords is how long a client has to take the end of a reply, or its failure, once the time is up.
const lastWords = 500 * time.Millisecond

// patientWriter gives each write its own deadline, so that a client that stops reading cannot hold a query open.
type patientWriter struct {
	http.ResponseWriter
	patience time.Duration
	// deadline is the request's, or zero. late is when the first write after it began.
	deadline, late time.Time
	sent           int64
	failed         bool
}

func (w *patientWriter) Write(content []byte) (int, error) {
	// Only a writer with no connection, and so no need of a deadline, refuses one.
	_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(w.nextDeadline(time.Now()))
	n, err := w.ResponseWriter.Write(content)
	w.sent += int64(n)
	if err != nil {
		w.failed = true
		return n, Failf(StatusClientGone, "the client stopped reading: %v", err)
	}
	return n, nil
}

func (w *patientWriter) nextDeadline(now time.Time) time.Time {
	switch {
	case w.deadline.IsZero():
		return now.Add(w.patience)
	case now.Before(w.deadline):
		return now.Add(min(w.patience, w.deadline.Sub(now)+lastWords))
	case w.late.IsZero():
		w.late = now
	}
	return w.late.Add(lastWords)
}
