package rt

// Timer calls its handler once for each Start.
type Timer[T any] struct {
	core    *Core
	handler func(T)
	// spare is the fleet's, so that a tick that has just rung, and is still in the cache, is the next to be used.
	spare *[]*tick[T]
}

type tick[T any] struct {
	alarm
	handler func(T)
	value   T
}

// Init gives the timer its handler.
func (t *Timer[T]) Init(core *Core, handler func(T)) {
	*t = Timer[T]{core, handler, Shared(core, func() *[]*tick[T] { return new([]*tick[T]) })}
}

// Start has the handler called with value after delay.
func (t *Timer[T]) Start(delay Duration, value T) {
	spare := t.spare
	if len(*spare) == 0 {
		fresh := &tick[T]{}
		fresh.ring = func() {
			*spare = append(*spare, fresh)
			fresh.handler(fresh.value)
		}
		*spare = append(*spare, fresh)
	}
	next := (*spare)[len(*spare)-1]
	*spare = (*spare)[:len(*spare)-1]
	next.handler, next.value = t.handler, value
	t.core.agenda.set(&next.alarm, deadline(t.core.now, delay))
}
