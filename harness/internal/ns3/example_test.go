package ns3

import (
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/hopsmith/hopsmith"
	"github.com/hopsmith/hopsmith/sim"
)

func TestTheExampleWorksWithEveryProtocol(t *testing.T) {
	installation, err := Find(t.Context(), "")
	if err != nil {
		t.Fatal(err)
	}
	example, err := installation.Build(t.Context(), Build{Module: hopsmith.Module(), Main: "examples", Jobs: runtime.GOMAXPROCS(0)})
	if err != nil {
		t.Fatal(err)
	}
	for _, protocol := range sim.Protocols() {
		name := strings.TrimSuffix(strings.TrimPrefix(typeName(protocol.Name), "ns3::hopsmith::"), "Routing")
		output, err := exec.CommandContext(t.Context(), example.Path, "--protocol="+name).CombinedOutput()
		if err != nil || !strings.Contains(string(output), "20 of 20") || !strings.Contains(string(output), "10.1.0.5") {
			t.Errorf("%s: %v\n%s", name, err, output)
		}
	}
}
