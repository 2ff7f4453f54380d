package rt

// Life is the part of a machine's instance that the runtime keeps.
type Life[K comparable] struct {
	Key   K
	State State
	// home is nil once the instance has ended.
	home    *home[K]
	timeout alarm
}

type home[K comparable] struct {
	core   *Core
	remove func(K)
}

// IsIn reports whether a transition from state applies. None does once the instance has ended.
func (l *Life[K]) IsIn(state State) bool { return l.State == state && l.home != nil }

// MoveTo takes a transition.
func (l *Life[K]) MoveTo(state State, transition int) {
	core := l.home.core
	core.host.Transition(transition)
	if state != l.State || state == 0 {
		core.agenda.cancel(&l.timeout)
	}
	l.State = state
	if state == 0 {
		l.home.remove(l.Key)
		l.home = nil
	}
}

// TimeoutIn schedules the timeout event.
func (l *Life[K]) TimeoutIn(delay Duration) {
	if l.home != nil {
		l.home.core.agenda.set(&l.timeout, deadline(l.home.core.now, delay))
	}
}

// TimeLeft is the time until the timeout, or 0.
func (l *Life[K]) TimeLeft() Duration {
	if l.timeout.placed == 0 {
		return 0
	}
	return l.timeout.at - l.home.core.now
}

// Instances holds a machine's instances.
type Instances[K comparable, T any] struct {
	byKey     hashMap[K, *T]
	home      home[K]
	compare   func(K, K) int
	lifeOf    func(*T) *Life[K]
	onTimeout func(*T)
}

// Init readies an empty collection, which must not move afterwards.
func (in *Instances[K, T]) Init(core *Core, hash func(K) uint64, compare func(K, K) int, lifeOf func(*T) *Life[K], onTimeout func(*T)) {
	in.byKey.hash, in.compare, in.lifeOf, in.onTimeout = hash, compare, lifeOf, onTimeout
	in.home = home[K]{core: core, remove: in.byKey.remove}
	addKeeper[T](core, in)
}

// Find returns the instance with this key, or nil.
func (in *Instances[K, T]) Find(key K) *T { return in.byKey.get(key) }

// At returns the instance with this key, which it begins if need be.
func (in *Instances[K, T]) At(key K) *T {
	if found := in.Find(key); found != nil {
		return found
	}
	instance := new(T)
	*in.lifeOf(instance) = Life[K]{Key: key, home: &in.home, timeout: alarm{ring: func() { in.onTimeout(instance) }}}
	in.byKey.put(key, instance)
	return instance
}

// All returns the instances in key order.
func (in *Instances[K, T]) All() []*T {
	all := make([]*T, 0, in.byKey.count)
	for _, key := range in.byKey.sortedKeys(in.compare) {
		all = append(all, in.Find(key))
	}
	return all
}
