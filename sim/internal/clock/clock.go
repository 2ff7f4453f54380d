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

// pageCount pages last 8.6 s. An event further off waits on its page for a later round.
const pageCount = 256

// mostRoomKept stops every page from staying as large as the busiest moment made it.
const mostRoomKept = 1024

// Clock gives events out by time and, within one instant, first come first served, as ns-3 does.
//
// It is a calendar, so an event costs the same however many are pending. Only the open page is kept in order.
type Clock struct {
	Now     time.Duration
	lastID  uint64
	pending int
	open    page
	later   [pageCount][]Event
}

// Schedule adds an event and returns its ID, which is never 0.
func (c *Clock) Schedule(at time.Duration, kind Kind, node int32) uint64 {
	c.lastID++
	c.pending++
	c.file(Event{At: at, Node: node, Kind: kind, ID: c.lastID})
	return c.lastID
}

func (c *Clock) file(event Event) {
	if event.At-c.open.start < pageLength {
		c.open.insert(event)
		return
	}
	events := c.pageOf(event.At)
	*events = append(*events, event)
}

func (c *Clock) pageOf(at time.Duration) *[]Event {
	return &c.later[uint64(at)/uint64(pageLength)%pageCount]
}

// Next advances to the earliest event, if there is one before end.
func (c *Clock) Next(end time.Duration) (Event, bool) {
	for c.open.isEmpty() {
		if c.pending == 0 || end-c.open.start <= pageLength {
			return Event{}, false
		}
		c.turnPage()
	}
	first, isInTime := c.open.takeBefore(end)
	if isInTime {
		c.Now = first.At
		c.pending--
	}
	return first, isInTime
}

func (c *Clock) turnPage() {
	c.open.start += pageLength
	page := c.pageOf(c.open.start)
	events := *page
	if *page = events[:0]; cap(events) > mostRoomKept {
		*page = nil
	}
	for _, event := range events {
		c.file(event)
	}
}
