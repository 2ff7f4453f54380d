package rt

import "math"

// expiring is a map whose entries are invisible from their deadline on. It
// frees them in batches, which no definition can observe.
type expiring[K comparable, V any] struct {
	core    *Core
	entries hashMap[K, timed[V]]
	// intactUntil is no later than any entry's deadline.
	intactUntil Duration
}

type timed[V any] struct {
	value V
	until Duration
}

func newExpiring[K comparable, V any](core *Core, hash func(K) uint64) expiring[K, V] {
	return expiring[K, V]{core: core, entries: hashMap[K, timed[V]]{hash: hash}}
}

func (e *expiring[K, V]) isOver(entry *timed[V]) bool { return entry.until <= e.core.now }

// find returns nil if there is no live entry.
func (e *expiring[K, V]) find(key K) *timed[V] {
	if entry := e.entries.find(key); entry != nil && !e.isOver(entry) {
		return entry
	}
	return nil
}

func (e *expiring[K, V]) sweep() {
	if e.intactUntil > e.core.now {
		return
	}
	e.intactUntil = math.MaxInt64
	e.entries.removeAll(func(entry *timed[V]) bool {
		if !e.isOver(entry) {
			e.intactUntil = min(e.intactUntil, entry.until)
		}
		return e.isOver(entry)
	})
}

// at returns the key's entry, which may be over or new.
func (e *expiring[K, V]) at(key K) *timed[V] {
	if e.entries.isFull() {
		// Unless the sweep frees a fair share, the next one would come too soon.
		if e.sweep(); 3*e.entries.count > len(e.entries.cells) {
			e.entries.resize(2 * len(e.entries.cells))
		}
	}
	return e.entries.at(key)
}

func (e *expiring[K, V]) expire(entry *timed[V], lifetime Duration) {
	entry.until = deadline(e.core.now, lifetime)
	e.intactUntil = min(e.intactUntil, entry.until)
}

// Recent is a set whose members expire.
type Recent[K comparable] struct{ members expiring[K, struct{}] }

// Init readies an empty set.
func (r *Recent[K]) Init(core *Core, hash func(K) uint64) {
	r.members = newExpiring[K, struct{}](core, hash)
}

// Add makes key a member until lifetime has passed.
func (r *Recent[K]) Add(key K, lifetime Duration) {
	r.members.expire(r.members.at(key), lifetime)
}

// Has reports whether key is a member.
func (r *Recent[K]) Has(key K) bool { return r.members.find(key) != nil }

// Table maps keys to entries that may expire.
type Table[K comparable, V any] struct {
	expiring[K, *V]
	compare func(K, K) int
}

// Init readies an empty table.
func (t *Table[K, V]) Init(core *Core, hash func(K) uint64, compare func(K, K) int) {
	t.expiring, t.compare = newExpiring[K, *V](core, hash), compare
}

// Find returns the entry with this key, or nil.
func (t *Table[K, V]) Find(key K) *V {
	if entry := t.find(key); entry != nil {
		return entry.value
	}
	return nil
}

func (t *Table[K, V]) live(key K) *timed[*V] {
	entry := t.at(key)
	if t.isOver(entry) {
		*entry = timed[*V]{new(V), math.MaxInt64}
	}
	return entry
}

// At returns the entry with this key, which it adds if need be.
func (t *Table[K, V]) At(key K) *V { return t.live(key).value }

// Keep is At with a new deadline.
func (t *Table[K, V]) Keep(key K, lifetime Duration) *V {
	entry := t.entries.find(key)
	if entry == nil || t.isOver(entry) {
		entry = t.live(key)
	}
	t.expire(entry, lifetime)
	return entry.value
}

// Delete removes the entry with this key.
func (t *Table[K, V]) Delete(key K) { t.entries.remove(key) }

// Keys returns the keys in order.
func (t *Table[K, V]) Keys() []K {
	t.sweep()
	return t.entries.sortedKeys(t.compare)
}
