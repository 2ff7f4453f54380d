// Package clock is the simulator's queue of future events.
package clock

import "time"

// Kind tells an event's owner what to do. Each owner has a range of kinds.
type Kind uint8

// Event is a plain value, so that scheduling allocates nothing.
type Event struct {
	At   time.Duration
	Node int32
	Kind Kind
	// ID rises with each event scheduled. An owner cancels an event by no longer expecting its ID.
	ID uint64
}

func (e *Event) before(other *Event) bool {
	return e.At < other.At || e.At == other.At && e.ID < other.ID
}

// Clock gives events out by time and, within one instant, first come first served, as ns-3 does.
type Clock struct {
	Now    time.Duration
	heap   []Event
	lastID uint64
}

// Schedule adds an event and returns its ID, which is never 0.
func (c *Clock) Schedule(at time.Duration, kind Kind, node int32) uint64 {
	c.lastID++
	event := Event{At: at, Node: node, Kind: kind, ID: c.lastID}
	c.heap = append(c.heap, event)
	slot := len(c.heap) - 1
	for ; slot > 0 && at < c.heap[(slot-1)/2].At; slot = (slot - 1) / 2 {
		c.heap[slot] = c.heap[(slot-1)/2]
	}
	c.heap[slot] = event
	return c.lastID
}

// Next advances to the earliest event, if there is one before end.
func (c *Clock) Next(end time.Duration) (Event, bool) {
	if len(c.heap) == 0 || c.heap[0].At >= end {
		return Event{}, false
	}
	first, size := c.heap[0], len(c.heap)-1
	last, slot := c.heap[size], 0
	for child := 1; child < size; child = 2*slot + 1 {
		if child+1 < size && c.heap[child+1].before(&c.heap[child]) {
			child++
		}
		if !c.heap[child].before(&last) {
			break
		}
		c.heap[slot], slot = c.heap[child], child
	}
	c.heap[slot] = last
	c.heap, c.Now = c.heap[:size], first.At
	return first, true
}
