package golang

import (
	"testing"

	"github.com/hopsmith/hopsmith/gen/internal/golden"
	"github.com/hopsmith/hopsmith/gen/internal/ir"
)

func TestEachConstruct(t *testing.T) {
	golden.Check(t, func(program *ir.Program) (map[string][]byte, error) { return Emit(program, "emitted") })
}
