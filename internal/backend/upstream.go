package backend

// UpstreamError is a failure of a remote store, or of the way to it. It holds no credentials.
type UpstreamError struct {
	// Timeout is set when the store did not answer in time, or gave up on the request for lack of it.
	Timeout bool
	// Status is the store's HTTP status, or zero when there was none.
	Status  int
	Message string
}

func (e *UpstreamError) Error() string { return e.Message }
