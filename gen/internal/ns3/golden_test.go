package ns3

import (
	"testing"

	"github.com/hopsmith/hopsmith/gen/internal/golden"
)

func TestEachConstruct(t *testing.T) { golden.Check(t, Emit) }
