package harness

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hopsmith/hopsmith/harness/internal/metrics"
	"github.com/hopsmith/hopsmith/internal/event"
)

func TestBlackHolesAmongHonestNodesAgreeExactly(t *testing.T) {
	study := checkExact(t, "protocols=aodv,aodv-trust", "groups.honest.nodes=19", "groups.holes.nodes=1", "groups.holes.protocol=aodv-blackhole")
	for _, result := range study.Results {
		if result.Drops["black-hole"] == 0 || (result.Counters["accusations"] > 0) != (result.Protocol == "aodv-trust") {
			t.Errorf("%s dropped %v, and counted %v", result.Protocol, result.Drops, result.Counters)
		}
	}
}

func TestTrustAccusesOnlyTheBlackHoleAndRoutesRoundIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := emptyWorld(t, time.Minute)
		w.Radio = w.Radio.AsIdeal()
		grid(w, 6)
		send(w, 0, 11, time.Second, w.Duration-time.Second, 250*time.Millisecond)
		hole := rapid.IntRange(1, 9).Draw(t, "hole")
		job := event.Job{World: w, Protocol: protocolNamed("aodv-trust"), Teams: []event.Team{{Protocol: protocolNamed("aodv-blackhole"), First: hole, Count: 1}}}
		collector := metrics.NewCollector(w, job.Vocabulary())
		job.Events, job.Steps = collector, func(step event.Step) {
			for _, output := range step.Outputs {
				words := strings.Fields(output)
				if slices.Contains(words, "accuses") && words[len(words)-1] != fmt.Sprintf("10.0.0.%d", hole+1) || words[0] == "drop" && step.At > 30*time.Second {
					t.Fatalf("at %v, node %d did this: %s", step.At, step.Node, output)
				}
			}
		}
		err := goSimulator().run(t.Context(), job)
		if m := collector.Metrics(); err != nil || m.Counters["accusations"] == 0 || m.InFlight > 0 || m.Delivered < m.Sent/2 {
			t.Fatalf("%d of %d packets arrived, with %v: %v", m.Delivered, m.Sent, m.Counters, err)
		}
	})
}

// On these seeds the false replies close a loop of reverse routes, round which a reply would make thousands of hops.
func TestNoReplyCirclesAmongBlackHoles(t *testing.T) {
	for _, seed := range []int{102, 368, 775} {
		s := load(t, "agreement", "protocols=aodv", "seeds=1", fmt.Sprint("first_seed=", seed),
			"groups.honest.nodes=34", "groups.holes.nodes=2", "groups.holes.protocol=aodv-blackhole")
		control := succeeded(t)(Run(t.Context(), s, Go, testOptions())).Results[0].Control
		if control["RREP"] > control["RREQ"] {
			t.Errorf("seed %d has the messages %v", seed, control)
		}
	}
}

func TestAMisbehavingProtocolIsForAGroup(t *testing.T) {
	all := load(t, "agreement", "protocols=all").loaded.Points[0].Protocols
	if slices.Contains(all, "aodv-blackhole") || !slices.Contains(all, "aodv-trust") {
		t.Errorf("all is %v", all)
	}
	if warnings := fmt.Sprint(load(t, "agreement", "protocols=aodv-blackhole").Warnings()); !strings.Contains(warnings, "every node runs aodv-blackhole") {
		t.Errorf("a network of black holes has the warnings %s", warnings)
	}
	if warnings := load(t, "black-holes").Warnings(); len(warnings) > 0 {
		t.Errorf("a group of them has the warnings %v", warnings)
	}
}
