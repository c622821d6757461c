package mapping

import (
	"reflect"
	"testing"

	"github.com/ricograph/ricograph/internal/spill"
)

func TestMemoryHoldsNothingThatTheCollectorCouldFree(t *testing.T) {
	safe := map[reflect.Type]bool{
		reflect.TypeFor[spill.Text](): true, reflect.TypeFor[*node](): true, reflect.TypeFor[*traits](): true, reflect.TypeFor[*measures](): true,
	}
	var look func(path string, of reflect.Type)
	look = func(path string, of reflect.Type) {
		if of.Kind() == reflect.Struct {
			for field := range of.Fields() {
				look(path+"."+field.Name, field.Type)
			}
		} else if of.Kind() > reflect.Complex128 && !safe[of] {
			t.Errorf("%s is a %v, but must be a number, a spill.Text or a pointer into a pile", path, of)
		}
	}
	for _, item := range []any{node{}, traits{}, topRecord{}, listing{}} {
		look(reflect.TypeOf(item).Name(), reflect.TypeOf(item))
	}
}
