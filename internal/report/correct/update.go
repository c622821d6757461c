package correct

import (
	"context"
	"errors"

	"github.com/ricograph/ricograph/internal/backend"
)

// AfterUpdate is Settle for an update that is already applied, and so must not seem to have failed. A failure is one more notice.
func AfterUpdate(ctx context.Context, store backend.Backend) []string {
	notices, err := Settle(ctx, store, nil)
	if err != nil && !errors.Is(err, backend.ErrNoStore) {
		notices = append(notices, "the update is done, but the corrections could not be checked against it: "+err.Error())
	}
	return notices
}
