package ontology

import "testing"

func TestDefaultLoads(t *testing.T) {
	if len(Default().Types()) == 0 {
		t.Fatal("no types")
	}
}
