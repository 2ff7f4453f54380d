package world

import (
	"slices"
	"testing"
	"time"
)

func packetsOf(flows ...Flow) []Packet {
	return slices.Collect((&World{Seed: 1, Flows: flows}).Packets())
}

func TestPacketsComeByTimeThenByFlowWithinTheirLimits(t *testing.T) {
	got := packetsOf(
		Flow{Source: 1, Interval: 2, Start: 4, Stop: Never, MaxPackets: 2},
		Flow{Source: 2, Interval: 3, Stop: 9, MaxPackets: 100},
		Flow{Source: 3, Interval: 1, Start: 5, Stop: 5, MaxPackets: 100},
		Flow{Source: 4, Interval: 1, Start: 3, Stop: Never, MaxPackets: 1},
	)
	want := []Packet{{At: 0, Source: 2}, {At: 3, Source: 2}, {At: 3, Source: 4}, {At: 4, Source: 1}, {At: 6, Source: 1}, {At: 6, Source: 2}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestJitterVariesEachGapByUpToHalf(t *testing.T) {
	jittered := packetsOf(Flow{Interval: 4 * time.Second, Jitter: true, Stop: time.Hour, MaxPackets: 10_000})
	least, most := time.Hour, time.Duration(0)
	for i, packet := range jittered[1:] {
		least, most = min(least, packet.At-jittered[i].At), max(most, packet.At-jittered[i].At)
	}
	if least < 2*time.Second || least > 2100*time.Millisecond || most > 6*time.Second || most < 5900*time.Millisecond {
		t.Errorf("gaps run from %v to %v, want 2 s to 6 s", least, most)
	}
}
