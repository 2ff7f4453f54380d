package rt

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

// agenda folds all of a node's alarms into one wake-up at the host. Alarms of
// one instant ring in the order in which they were last set.
type agenda struct {
	heap    []*alarm
	counter uint64
	armed   bool
	armedAt Duration
}

func deadline(now, delay Duration) Duration { return now + min(max(delay, 0), farFuture) }

func (a *agenda) set(al *alarm, at Duration) {
	a.counter++
	al.at, al.order = at, a.counter
	if al.slot == 0 {
		a.heap = append(a.heap, al)
		al.slot = len(a.heap)
	}
	a.settle(al)
}

func (a *agenda) cancel(al *alarm) {
	if al.slot == 0 {
		return
	}
	last := a.heap[len(a.heap)-1]
	a.heap = a.heap[:len(a.heap)-1]
	if last != al {
		last.slot = al.slot
		a.settle(last)
	}
	al.slot = 0
}

func (al *alarm) before(other *alarm) bool {
	return al.at < other.at || al.at == other.at && al.order < other.order
}

// settle moves an alarm from its slot to where the heap needs it.
func (a *agenda) settle(al *alarm) {
	slot := al.slot
	for slot > 1 && al.before(a.heap[slot/2-1]) {
		a.place(a.heap[slot/2-1], slot)
		slot /= 2
	}
	for child := 2 * slot; child <= len(a.heap); child = 2 * slot {
		if child < len(a.heap) && a.heap[child].before(a.heap[child-1]) {
			child++
		}
		if !a.heap[child-1].before(al) {
			break
		}
		a.place(a.heap[child-1], slot)
		slot = child
	}
	a.place(al, slot)
}

func (a *agenda) place(al *alarm, slot int) { a.heap[slot-1], al.slot = al, slot }

func (a *agenda) ringDue(now Duration) {
	a.armed = false
	for rung := 0; len(a.heap) > 0 && a.heap[0].at <= now; rung++ {
		if rung == mostAtOnce {
			faultf("a timer keeps firing without time passing")
		}
		due := a.heap[0]
		a.cancel(due)
		due.ring()
	}
}

// nextWake says when to wake, unless a wake-up at least as early is pending.
// An early one is harmless, and cheaper than moving it each time data renews a route.
func (a *agenda) nextWake() (Duration, bool) {
	if len(a.heap) == 0 || a.armed && a.armedAt <= a.heap[0].at {
		return 0, false
	}
	a.armed, a.armedAt = true, a.heap[0].at
	return a.armedAt, true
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

// NewTimer returns a timer with its handler.
func NewTimer[T any](core *Core, handler func(T)) *Timer[T] {
	return &Timer[T]{core: core, handler: handler}
}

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
