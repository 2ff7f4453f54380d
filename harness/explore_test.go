package harness

import (
	"strings"
	"testing"
	"time"

	"github.com/hopsmith/hopsmith/internal/memory"
	"github.com/hopsmith/hopsmith/internal/search"
)

func TestASearchThatReachesALimitNeverHolds(t *testing.T) {
	for _, test := range []struct {
		limit, memory string
		time          time.Duration
	}{
		{"time limit of 1ms", "", time.Millisecond},
		{"1 MiB of memory", "1MiB", 0},
	} {
		t.Setenv(memory.Variable, test.memory)
		found, err := Definitions{}.Explore(t.Context(), search.Request{
			Protocol: "aodv", Properties: search.Properties, Jobs: 1, TimeLimit: test.time,
			Bounds: search.Bounds{Nodes: 5, Flows: 2, Packets: 2, Changes: 1, Horizon: 10 * time.Second},
		}, func(search.Progress) {})
		if err != nil {
			t.Fatal(err)
		}
		if found.Holds || !strings.Contains(found.Verdict, "Verdict: incomplete") || !strings.Contains(found.Verdict, test.limit) {
			t.Errorf("at its %s, a search gave:\n%s", test.limit, found.Verdict)
		}
	}
}
