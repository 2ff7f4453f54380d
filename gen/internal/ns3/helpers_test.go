package ns3

import (
	"testing"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
)

func TestAHelperIsNotNamedAsItsBaseClass(t *testing.T) {
	for protocol, want := range map[string]string{"dlba-dps": "DlbaDpsHelper", "routing": "RoutingHelper2"} {
		if _, got := classNames(&ir.Protocol{Name: protocol}); got != want {
			t.Errorf("the helper of %s is %s, not %s", protocol, got, want)
		}
	}
}
