package rt

// Timer calls its handler once for each Start.
type Timer[T any] struct {
	core    *Core
	handler func(T)
	// ticks is the fleet's, so that a tick that has just rung, and is still in the cache, is the next to be used.
	ticks *ticks[T]
}

type ticks[T any] struct {
	spare []*tick[T]
	// values leads from each tick's alarm to its value. It is nil unless those can hold packets.
	values map[*alarm]*T
}

type tick[T any] struct {
	alarm
	handler func(T)
	value   T
}

// Init gives the timer its handler. The timer must not move afterwards.
func (t *Timer[T]) Init(core *Core, handler func(T)) {
	*t = Timer[T]{core, handler, Shared(core, func() *ticks[T] { return &ticks[T]{} })}
	if addKeeper[T](core, t) && t.ticks.values == nil {
		t.ticks.values = map[*alarm]*T{}
	}
}

// Start has the handler called with value after delay.
func (t *Timer[T]) Start(delay Duration, value T) {
	spare := &t.ticks.spare
	if len(*spare) == 0 {
		fresh := &tick[T]{}
		fresh.ring = func() {
			*spare = append(*spare, fresh)
			fresh.handler(fresh.value)
		}
		*spare = append(*spare, fresh)
		if t.ticks.values != nil {
			t.ticks.values[&fresh.alarm] = &fresh.value
		}
	}
	next := (*spare)[len(*spare)-1]
	*spare = (*spare)[:len(*spare)-1]
	next.handler, next.value = t.handler, value
	t.core.agenda.set(&next.alarm, deadline(t.core.now, delay))
}
