package budget

import (
	"context"
	"errors"
	"testing"
)

func TestStagesOfOneRequestShareItsMemory(t *testing.T) {
	ctx := With(t.Context(), 100)
	first, second := Open(ctx, Unlimited), Open(ctx, Unlimited)
	if err := first.Charge(60); err != nil {
		t.Fatal(err)
	}
	err := second.Charge(60)
	if _, named := errors.AsType[*MemoryError](err); !named || !errors.Is(err, ErrOverLimit) {
		t.Errorf("got %v, want a MemoryError", err)
	}
	if first.Close(); second.Charge(100) != nil {
		t.Error("a closed account, or a refused charge, still holds memory")
	}
}

func TestAStageOutsideARequestHasItsOwnLimit(t *testing.T) {
	if account := Open(t.Context(), 100); account.Fits(100) != nil || account.Fits(101) == nil {
		t.Error("the limit is not 100")
	}
}

func TestWorkKeepsFailingOnceTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	account := Open(ctx, Unlimited)
	if err := account.Work(1); err != nil {
		t.Fatal(err)
	}
	cancel()
	for _, steps := range []int{stepsPerCheck + 1, 1} {
		if err := account.Work(steps); !errors.Is(err, context.Canceled) || errors.Is(err, ErrOverLimit) {
			t.Errorf("after %d steps got %v", steps, err)
		}
	}
}
