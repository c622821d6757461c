package backend

import "context"

type strangerKey struct{}

// ForStranger marks work done for a request that bears no token. A store lends such work none of its own powers.
func ForStranger(ctx context.Context) context.Context {
	return context.WithValue(ctx, strangerKey{}, true)
}

// IsForStranger reports whether ForStranger has marked ctx.
func IsForStranger(ctx context.Context) bool { return ctx.Value(strangerKey{}) != nil }
