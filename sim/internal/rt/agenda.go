package rt

import "math"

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
	// slot is the place in the heap plus one, or 0 if the alarm is not set.
	slot int
	ring func()
}

// entry is an alarm's place in the heap. It keeps the time that the alarm had
// when it was placed: putting an alarm off, as data does to a route's all the
// time, costs nothing until the entry comes to the top.
type entry struct {
	at    Duration
	order uint64
	alarm *alarm
}

func (e *entry) before(other *entry) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// agenda folds all of a node's alarms into one wake-up at the host. Alarms of
// one instant ring in the order in which they were last set.
type agenda struct {
	// unsettled says that an alarm may now be due before the wake-up.
	unsettled bool
	armed     bool
	counter   uint64
	heap      []entry
	armedAt   Duration
	// rung counts the alarms of this instant.
	rung int
}

func deadline(now, delay Duration) Duration { return now + min(max(delay, 0), farFuture) }

func (a *agenda) set(al *alarm, at Duration) {
	if a.rung >= mostAtOnce {
		faultf("a timer keeps firing without time passing")
	}
	a.counter++
	isPutOff := al.slot != 0 && at >= al.at
	if al.at, al.order = at, a.counter; isPutOff {
		return
	}
	if al.slot == 0 {
		a.heap = append(a.heap, entry{})
		al.slot = len(a.heap)
	}
	a.unsettled = true
	a.settle(entry{at, al.order, al}, al.slot)
}

func (a *agenda) cancel(al *alarm) {
	if al.slot == 0 {
		return
	}
	last := a.heap[len(a.heap)-1]
	a.heap = a.heap[:len(a.heap)-1]
	if last.alarm != al {
		a.settle(last, al.slot)
	}
	al.slot = 0
}

// settle puts an entry where the heap needs it, starting from a free slot.
func (a *agenda) settle(e entry, slot int) {
	for slot > 1 && e.before(&a.heap[slot/2-1]) {
		a.place(a.heap[slot/2-1], slot)
		slot /= 2
	}
	for child := 2 * slot; child <= len(a.heap); child = 2 * slot {
		if child < len(a.heap) && a.heap[child].before(&a.heap[child-1]) {
			child++
		}
		if !a.heap[child-1].before(&e) {
			break
		}
		a.place(a.heap[child-1], slot)
		slot = child
	}
	a.place(e, slot)
}

func (a *agenda) place(e entry, slot int) { a.heap[slot-1], e.alarm.slot = e, slot }

// first returns the earliest alarm if it is due by a time, and otherwise nil.
func (a *agenda) first(by Duration) *alarm {
	for len(a.heap) > 0 && a.heap[0].at <= by {
		top := a.heap[0].alarm
		if top.order == a.heap[0].order {
			return top
		}
		a.settle(entry{top.at, top.order, top}, 1)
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

// Timer calls its handler once for each Start.
type Timer[T any] struct {
	core    *Core
	handler func(T)
	spare   []*tick[T]
}

type tick[T any] struct {
	alarm
	value T
}

// Init gives the timer its handler.
func (t *Timer[T]) Init(core *Core, handler func(T)) { t.core, t.handler = core, handler }

// Start has the handler called with value after delay.
func (t *Timer[T]) Start(delay Duration, value T) {
	if len(t.spare) == 0 {
		fresh := &tick[T]{}
		fresh.ring = func() {
			t.spare = append(t.spare, fresh)
			t.handler(fresh.value)
		}
		t.spare = append(t.spare, fresh)
	}
	next := t.spare[len(t.spare)-1]
	t.spare = t.spare[:len(t.spare)-1]
	next.value = value
	t.core.agenda.set(&next.alarm, deadline(t.core.now, delay))
}
