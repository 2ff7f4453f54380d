package metrics

import (
	"slices"
	"time"

	"github.com/hopsmith/hopsmith/internal/catalog"
	"github.com/hopsmith/hopsmith/internal/world"
)

// Collector is the event.Sink that makes Metrics.
type Collector struct {
	world    *world.World
	protocol *catalog.Protocol
	paths    *pathFinder
	metrics  Metrics

	// open has the packets that are sent and not yet delivered.
	open  map[uint32]*journey
	spare []*journey

	delays      []time.Duration
	hops        int
	stretch     float64
	stretched   int
	control     [256]int
	transitions []int
}

// NewCollector returns a collector for one run.
func NewCollector(w *world.World, protocol *catalog.Protocol) *Collector {
	return &Collector{
		world:       w,
		protocol:    protocol,
		paths:       newPathFinder(w),
		metrics:     Metrics{Counters: map[string]int{}},
		open:        map[uint32]*journey{},
		transitions: make([]int, len(protocol.Transitions())),
	}
}

// journey follows one packet and its copies.
type journey struct {
	// visits form a tree, whose root is the source.
	visits []visit
	// shortest is the fewest hops possible when the packet was sent, or 0 if there was no path.
	shortest int
	looped   bool
	// droppedFor is empty if the last news of the packet was of a live copy.
	droppedFor string
}

type visit struct {
	node, parent, hops int32
}

// lastVisit is the index of the latest visit to a node, or 0 if there is none.
func (j *journey) lastVisit(node int32) int32 {
	i := len(j.visits) - 1
	for i > 0 && j.visits[i].node != node {
		i--
	}
	return int32(i)
}

func (j *journey) hasPassed(node, from int32) bool {
	for i := from; i >= 0; i = j.visits[i].parent {
		if j.visits[i].node == node {
			return true
		}
	}
	return false
}

// Sent implements event.Sink.
func (c *Collector) Sent(at time.Duration, packet uint32) {
	c.metrics.Sent++
	if len(c.spare) == 0 {
		c.spare = append(c.spare, &journey{})
	}
	j, plan := c.spare[len(c.spare)-1], c.world.Packets[packet-1]
	c.spare = c.spare[:len(c.spare)-1]
	*j = journey{
		visits:   append(j.visits[:0], visit{node: plan.Source, parent: -1}),
		shortest: c.paths.hops(plan.Source, plan.Dest, at),
	}
	c.open[packet] = j
}

// Broadcast implements event.Sink. The packet is lost unless it now arrives somewhere.
func (c *Collector) Broadcast(at time.Duration, packet uint32) {
	c.Dropped(at, packet, "broadcast-unheard")
}

// Arrived implements event.Sink.
func (c *Collector) Arrived(_ time.Duration, packet uint32, from, node int32) {
	j := c.open[packet]
	if j == nil {
		return
	}
	parent := j.lastVisit(from)
	if !j.looped && j.hasPassed(from, j.visits[parent].parent) {
		j.looped = true
		c.metrics.Loops++
	}
	j.visits = append(j.visits, visit{node: node, parent: parent, hops: j.visits[parent].hops + 1})
	j.droppedFor = ""
}

// Delivered implements event.Sink. Only the first copy counts.
func (c *Collector) Delivered(at time.Duration, packet uint32) {
	j := c.open[packet]
	if j == nil {
		return
	}
	plan := c.world.Packets[packet-1]
	hops := int(j.visits[j.lastVisit(plan.Dest)].hops)
	c.delays = append(c.delays, at-plan.At)
	c.hops += hops
	if j.shortest > 0 {
		c.stretch += float64(hops) / float64(j.shortest)
		c.stretched++
	}
	delete(c.open, packet)
	c.spare = append(c.spare, j)
}

// Dropped implements event.Sink.
func (c *Collector) Dropped(_ time.Duration, packet uint32, reason string) {
	if j := c.open[packet]; j != nil {
		j.droppedFor = reason
	}
}

// Control implements event.Sink.
func (c *Collector) Control(_ time.Duration, kind uint8) { c.control[kind]++ }

// LinkBroken implements event.Sink.
func (c *Collector) LinkBroken(time.Duration) { c.metrics.LinkBreaks++ }

// Counted implements event.Sink.
func (c *Collector) Counted(_ time.Duration, counter string) {
	if counter == "discoveries" {
		c.metrics.Discoveries++
	} else {
		c.metrics.Counters[counter]++
	}
}

// Transition implements event.Sink.
func (c *Collector) Transition(index int) { c.transitions[index]++ }

// Ended implements event.Sink.
func (c *Collector) Ended(frames int) { c.metrics.Frames = frames }

// Metrics returns the figures of the run.
func (c *Collector) Metrics() Metrics {
	m := c.metrics
	m.Delivered = len(c.delays)
	m.Drops, m.Control, m.Transitions = map[string]int{}, map[string]int{}, map[string]int{}
	for _, j := range c.open {
		if j.droppedFor == "" {
			m.InFlight++
		} else {
			m.Drops[j.droppedFor]++
		}
	}
	messages := 0
	for _, message := range c.protocol.Messages() {
		m.Control[message.Name] = c.control[message.Type]
		messages += c.control[message.Type]
	}
	for i, transition := range c.protocol.Transitions() {
		m.Transitions[transition.Name] = c.transitions[i]
	}
	m.PDR = ratio(m.Delivered, m.Sent)
	m.Overhead = ratio(messages, m.Delivered)
	m.Hops = ratio(c.hops, m.Delivered)
	m.Stretch = ratio(c.stretch, c.stretched)
	m.DelayMs, m.DelayMedianMs = meanAndMedianMs(c.delays)
	return m
}

func meanAndMedianMs(delays []time.Duration) (mean, median Value) {
	slices.Sort(delays)
	total := 0.0
	for _, delay := range delays {
		total += float64(delay)
	}
	mean = ratio(total/1e6, len(delays))
	if len(delays) == 0 {
		return mean, mean
	}
	return mean, Value(delays[len(delays)/2]+delays[(len(delays)-1)/2]) / 2e6
}
