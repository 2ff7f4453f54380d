// Package traffic makes flows, from a model or from a file.
package traffic

import (
	"slices"
	"time"

	"github.com/hopsmith/hopsmith/internal/world"
)

// MaxSize is the largest payload, which leaves room in a frame for protocols' headers.
const MaxSize = 1200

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
	Template    world.Flow
	StartWithin time.Duration
}

// Draw picks the flows. Within a pairing no two join the same pair, and no node
// is the source of a second until all have one. More flows only add to its list.
func (m Random) Draw(seed uint64, pairings ...Pairing) []world.Flow {
	random := world.Random(seed, world.Traffic, 0)
	var flows []world.Flow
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

// Until returns the flows with none going on beyond a time.
func Until(flows []world.Flow, end time.Duration) []world.Flow {
	flows = slices.Clone(flows)
	for i := range flows {
		flows[i].Stop = min(flows[i].Stop, end)
	}
	return flows
}
