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

// soon parts the few events of frames in progress from the many timers, so that most work is on a tiny heap.
const soon = 30 * time.Millisecond

// Clock gives events out by time and, within one instant, first come first served, as ns-3 does.
type Clock struct {
	Now       time.Duration
	near, far heap
	lastID    uint64
}

// Schedule adds an event and returns its ID, which is never 0.
func (c *Clock) Schedule(at time.Duration, kind Kind, node int32) uint64 {
	c.lastID++
	h := &c.near
	if at-c.Now > soon {
		h = &c.far
	}
	h.push(Event{At: at, Node: node, Kind: kind, ID: c.lastID})
	return c.lastID
}

// Next advances to the earliest event, if there is one before end.
func (c *Clock) Next(end time.Duration) (Event, bool) {
	h := &c.near
	if len(c.near) == 0 || len(c.far) > 0 && c.far[0].before(&c.near[0]) {
		h = &c.far
	}
	if len(*h) == 0 || (*h)[0].At >= end {
		return Event{}, false
	}
	first := h.pop()
	c.Now = first.At
	return first, true
}

type heap []Event

// push takes an event that is newer than all others.
func (h *heap) push(event Event) {
	*h = append(*h, event)
	events, slot := *h, len(*h)-1
	for ; slot > 0 && event.At < events[(slot-1)/2].At; slot = (slot - 1) / 2 {
		events[slot] = events[(slot-1)/2]
	}
	events[slot] = event
}

func (h *heap) pop() Event {
	events, size := *h, len(*h)-1
	first, last, slot := events[0], events[size], 0
	for child := 1; child < size; child = 2*slot + 1 {
		if child+1 < size && events[child+1].before(&events[child]) {
			child++
		}
		if !events[child].before(&last) {
			break
		}
		events[slot], slot = events[child], child
	}
	events[slot], *h = last, events[:size]
	return first
}
