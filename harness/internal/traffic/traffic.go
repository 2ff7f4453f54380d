// Package traffic makes flows, from a model or from a file, and turns them into packets.
package traffic

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/hopsmith/hopsmith/internal/input"
	"github.com/hopsmith/hopsmith/internal/world"
)

// MaxSize is the largest payload, which leaves room in a frame for protocols' headers.
const MaxSize = 1200

// Never is the Stop of a flow that goes on to the end.
const Never = time.Duration(math.MaxInt64)

// Flow is constant-bit-rate traffic.
type Flow struct {
	Source, Dest int
	Size         int
	Interval     time.Duration
	// Jitter varies each gap by up to half, as ns-2's random_ does.
	Jitter      bool
	Start, Stop time.Duration
	MaxPackets  int
	// Place is where a file declares the flow.
	Place input.Place
}

// Expected is about how many packets the flow sends before a time.
func (f Flow) Expected(end time.Duration) float64 {
	return min(float64(f.MaxPackets), max(0, math.Ceil(float64(min(f.Stop, end)-f.Start)/float64(f.Interval))))
}

// Nodes is a run of node numbers.
type Nodes struct{ First, Count int }

// Pairing is some flows from one run of nodes to the same run or to a separate one.
type Pairing struct {
	From, To Nodes
	Flows    int
}

// Pairs is the number of different flows that are possible.
func (p Pairing) Pairs() int {
	if p.From == p.To {
		return p.From.Count * (p.From.Count - 1)
	}
	return p.From.Count * p.To.Count
}

// Random is the model in which flows join random pairs of nodes.
type Random struct {
	// Template gives each flow all but its nodes and its start.
	Template    Flow
	StartWithin time.Duration
}

// Draw picks the flows. Within a pairing no two join the same pair, and no node
// is the source of a second until all have one. More flows only add to its list.
func (m Random) Draw(seed uint64, pairings ...Pairing) []Flow {
	random := world.Random(seed, world.Traffic, 0)
	var flows []Flow
	for _, p := range pairings {
		sources, taken := random.Perm(p.From.Count), map[[2]int]bool{}
		for i := range p.Flows {
			flow := m.Template
			flow.Source = p.From.First + sources[i%p.From.Count]
			for flow.Dest = flow.Source; flow.Dest == flow.Source || taken[[2]int{flow.Source, flow.Dest}]; {
				flow.Dest = p.To.First + random.IntN(p.To.Count)
			}
			taken[[2]int{flow.Source, flow.Dest}] = true
			flow.Start += time.Duration(random.Float64() * float64(m.StartWithin))
			flows = append(flows, flow)
		}
	}
	return flows
}

// Packets lists what the flows send before a time, in order.
func Packets(flows []Flow, seed uint64, end time.Duration) []world.Packet {
	expected := 0
	for _, flow := range flows {
		expected += min(flow.MaxPackets, max(0, int((min(flow.Stop, end)-flow.Start)/flow.Interval)+1))
	}
	packets := make([]world.Packet, 0, expected)
	for i, flow := range flows {
		random := world.Random(seed, world.Traffic, i+1)
		for at, sent := flow.Start, 0; at < min(flow.Stop, end) && sent < flow.MaxPackets; sent++ {
			packets = append(packets, world.Packet{At: at, Source: int32(flow.Source), Dest: int32(flow.Dest), Size: uint16(flow.Size)})
			if at += flow.Interval; flow.Jitter {
				at += time.Duration((random.Float64() - 0.5) * float64(flow.Interval))
			}
		}
	}
	slices.SortStableFunc(packets, func(a, b world.Packet) int { return cmp.Compare(a.At, b.At) })
	return packets
}
