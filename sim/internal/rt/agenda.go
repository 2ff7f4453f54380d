package rt

import (
	"math"
	"slices"
)

const (
	// farFuture bounds a delay, so that adding the time cannot overflow.
	farFuture Duration = 1 << 61
	// mostAtOnce is the number of alarms in one instant that is taken for an endless loop.
	mostAtOnce = 100_000
)

// alarm is one pending timer or timeout.
type alarm struct {
	at    Duration
	order uint64
	// placed is the order of the entry that stands for the alarm, or 0 if it is not set.
	placed uint64
	ring   func()
}

// entry is an alarm as it was when it went on the heap. Putting an alarm off, as data does
// to a route's all the time, or cancelling it, costs nothing until its entry comes to the top.
type entry struct {
	at    Duration
	order uint64
	alarm *alarm
}

func (e entry) isObsolete() bool { return e.order != e.alarm.placed }

func (e *entry) before(other *entry) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// agenda folds all of a node's alarms into one wake-up at the host. Alarms of
// one instant ring in the order in which they were last set.
type agenda struct {
	// unsettled says that an alarm may now be due before the wake-up.
	unsettled bool
	armed     bool
	// rung counts the alarms of this instant.
	rung    int32
	counter uint64
	armedAt Duration
	heap    []entry
	// obsolete counts the entries that stand for no alarm.
	obsolete int
}

func deadline(now, delay Duration) Duration { return now + min(max(delay, 0), farFuture) }

func (a *agenda) set(al *alarm, at Duration) {
	if a.rung >= mostAtOnce {
		faultf("a timer keeps firing without time passing")
	}
	a.counter++
	isPutOff := al.placed != 0 && at >= al.at
	if al.at, al.order = at, a.counter; isPutOff {
		return
	}
	if a.cancel(al); 2*a.obsolete > len(a.heap)+16 {
		a.dropObsolete()
	}
	a.unsettled, al.placed = true, al.order
	a.push(entry{at, al.order, al})
}

func (a *agenda) cancel(al *alarm) {
	if al.placed != 0 {
		al.placed = 0
		a.obsolete++
	}
}

func (a *agenda) dropObsolete() {
	current := slices.DeleteFunc(a.heap, entry.isObsolete)
	a.heap, a.obsolete = current[:0], 0
	for _, e := range current {
		a.push(e)
	}
}

func (a *agenda) push(e entry) {
	a.heap = append(a.heap, e)
	heap, slot := a.heap, len(a.heap)-1
	for ; slot > 0 && e.before(&heap[(slot-1)/2]); slot = (slot - 1) / 2 {
		heap[slot] = heap[(slot-1)/2]
	}
	heap[slot] = e
}

func (a *agenda) replaceTop(e entry) {
	heap, slot := a.heap, 0
	for child := 1; child < len(heap); child = 2*slot + 1 {
		if child+1 < len(heap) && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(&e) {
			break
		}
		heap[slot], slot = heap[child], child
	}
	heap[slot] = e
}

// first returns the earliest alarm if it is due by a time, and otherwise nil.
func (a *agenda) first(by Duration) *alarm {
	for len(a.heap) > 0 && a.heap[0].at <= by {
		switch top, last := a.heap[0], len(a.heap)-1; {
		case top.isObsolete():
			a.replaceTop(a.heap[last])
			a.heap, a.obsolete = a.heap[:last], a.obsolete-1
		case top.order == top.alarm.order:
			return top.alarm
		default:
			top.alarm.placed = top.alarm.order
			a.replaceTop(entry{top.alarm.at, top.alarm.order, top.alarm})
		}
	}
	return nil
}

func (a *agenda) ringDue(now Duration) {
	a.armed, a.unsettled = false, true
	for due := a.first(now); due != nil; due = a.first(now) {
		a.rung++
		a.cancel(due)
		due.ring()
	}
	a.rung = 0
}

// nextWake says when to wake, unless a wake-up at least as early is pending.
// An early one is harmless, and cheaper than moving it each time data renews a route.
func (a *agenda) nextWake() (Duration, bool) {
	if !a.unsettled {
		return 0, false
	}
	a.unsettled = false
	by := Duration(math.MaxInt64)
	if a.armed {
		by = a.armedAt - 1
	}
	next := a.first(by)
	if next != nil {
		a.armed, a.armedAt = true, next.at
	}
	return a.armedAt, next != nil
}
