package value

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/budget"
)

func randomText(random *rand.Rand, pieces []string, most int) string {
	var text strings.Builder
	for range random.IntN(most + 1) {
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	return text.String()
}

func TestMatcherAgreesWithPackageRegexp(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(1, 2)), 0
	for range 20_000 {
		source := randomText(random, strings.Fields(`a b a b . [ab] ( ) (a|ab) (b*) | * + ? *? {2} {0,2} ^ $ \b \B \n`), 6)
		compiled, err := compilePattern(patternKey{source, randomText(random, []string{"i", "m", "s"}, 2)}, nil)
		if err != nil || compiled.program == nil {
			continue
		}
		subject := randomText(random, []string{"a", "b", "A", " ", "\n", "—"}, 8)
		m, _ := newMatcher(compiled.program, compiled.groups, nil)
		var got [][]int
		_ = m.each(subject, func(match []int) error { got = append(got, slices.Clone(match)); return nil })
		if want := compiled.expression.FindAllStringSubmatchIndex(subject, -1); !reflect.DeepEqual(got, want) {
			t.Fatalf("%q in %q: got %v, want %v", compiled.expression, subject, got, want)
		}
		compared++
	}
	if compared < 5000 {
		t.Errorf("only %d patterns were valid", compared)
	}
}

func TestIndexAgreesWithPackageStrings(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{strings.Repeat("a", shortPart), "b", "\xff"}
	for range 2000 {
		whole, part := randomText(random, pieces, 12), randomText(random, pieces, 3)
		if got, want := index(whole, part), strings.Index(whole, part); got != want {
			t.Fatalf("%q in %q: got %d, want %d", part, whole, got, want)
		}
	}
}

// impatient ends on being asked a number of times.
type impatient struct {
	context.Context
	checksLeft int
}

func (c *impatient) Err() error {
	if c.checksLeft--; c.checksLeft < 0 {
		return context.Canceled
	}
	return nil
}

func TestLongSearchesCanBeCancelled(t *testing.T) {
	long := String(strings.Repeat("a", 1<<20))
	for _, call := range [][]Value{
		{long, String("(a|aa){900}[bc]")},
		{long, String("a*b|a"), String("x")},
		{long, String("(b?)"), String(strings.Repeat("$1", 1<<18))},
	} {
		environment := NewEnvironment("", time.Now(), budget.Open(&impatient{t.Context(), 20}, budget.DefaultMemory))
		name := map[int]string{2: "REGEX", 3: "REPLACE"}[len(call)]
		if _, err := evaluate(t, environment, name, call...); !errors.Is(err, context.Canceled) {
			t.Errorf("%s %s: got %v", name, call[1].text, err)
		}
	}
}

func TestPatternsThatAreCostlyToCompileAreRefused(t *testing.T) {
	for _, key := range []patternKey{
		{strings.Repeat("a{1000}", 600), ""},
		{strings.Repeat(`\p{L}`, maxClassWeight+1), ""},
		{strings.Repeat("[B-\U0001E942]", 101), "i"},
		{"(?i)[" + strings.Repeat(`B-\x{1E942}`, 101) + "]", ""},
		{strings.Repeat("a", maxPatternBytes+1), "q"},
	} {
		if _, err := compilePattern(key, nil); !errors.Is(err, budget.ErrOverLimit) {
			t.Errorf("%.30s: got %v", key.source, err)
		}
	}
}
