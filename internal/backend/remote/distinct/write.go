package distinct

import (
	"fmt"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

// write writes a query in which each affected pattern gives its solutions once.
func write(query *algebra.Query, affected map[algebra.Pattern]bool) (string, error) {
	added := 0
	fresh := func() algebra.Node {
		added++
		return algebra.Node{Variable: algebra.HiddenVariable(fmt.Sprint(" added ", added))}
	}
	return syntax.Format(query, func(pattern algebra.Pattern) algebra.Pattern {
		if !affected[pattern] {
			return pattern
		}
		if path, ok := pattern.(*algebra.PathPattern); ok {
			// The path itself may rightly match twice, so it is each step that must not.
			return algebra.Steps(path, fresh, func(step *algebra.PathPattern) algebra.Pattern { return once(stepPattern(step, fresh)) })
		}
		return once(pattern)
	})
}

// once holds a copy of the pattern, which is not among those affected.
func once(pattern algebra.Pattern) algebra.Pattern {
	copied := algebra.Rewrite(pattern, func(part algebra.Pattern) algebra.Pattern { return part })
	return algebra.Once(copied, algebra.InScope(pattern))
}

func stepPattern(step *algebra.PathPattern, fresh func() algebra.Node) algebra.Pattern {
	switch p := step.Path.(type) {
	case *algebra.Link:
		return algebra.Triple(step.Subject, algebra.Node{Term: p.Predicate}, step.Object)
	case *algebra.NegatedSet:
		predicate := fresh()
		return &algebra.Filter{Input: algebra.Triple(step.Subject, predicate, step.Object), Condition: p.Excluding(predicate.Variable)}
	}
	return step
}
