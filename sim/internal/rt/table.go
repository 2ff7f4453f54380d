package rt

import "math"

// Recent is a set whose members expire. They are freed in batches, which no definition can observe.
type Recent[K comparable] struct {
	core      *Core
	deadlines hashMap[K, Duration]
}

// Init readies an empty set.
func (r *Recent[K]) Init(core *Core, hash func(K) uint64) { r.core, r.deadlines.hash = core, hash }

// Add makes key a member until lifetime has passed.
func (r *Recent[K]) Add(key K, lifetime Duration) {
	now := r.core.now
	if lifetime <= 0 {
		r.deadlines.remove(key)
		return
	}
	if r.deadlines.isFull() {
		r.deadlines.retain(func(until Duration) bool { return until > now })
	}
	r.deadlines.put(key, deadline(now, lifetime))
}

// Has reports whether key is a member.
func (r *Recent[K]) Has(key K) bool { return r.deadlines.get(key) > r.core.now }

// Clear removes every member.
func (r *Recent[K]) Clear() { r.deadlines.reset(fewestCells) }

// Table maps keys to entries that may expire. They too are freed in batches.
type Table[K comparable, V any] struct {
	core *Core
	// intactUntil is no later than any entry's deadline.
	intactUntil Duration
	entries     hashMap[K, *timed[V]]
	compare     func(K, K) int
}

type timed[V any] struct {
	until Duration
	value V
}

// Init readies an empty table, which must not move afterwards.
func (t *Table[K, V]) Init(core *Core, hash func(K) uint64, compare func(K, K) int) {
	t.core, t.entries.hash, t.compare = core, hash, compare
	addKeeper[V](core, t)
}

// Find returns the entry with this key, or nil.
func (t *Table[K, V]) Find(key K) *V {
	if entry := t.entries.get(key); entry != nil && entry.until > t.core.now {
		return &entry.value
	}
	return nil
}

// At returns the entry with this key, which it adds if need be.
func (t *Table[K, V]) At(key K) *V {
	if found := t.Find(key); found != nil {
		return found
	}
	return &t.add(key).value
}

// Keep is At with a new deadline.
func (t *Table[K, V]) Keep(key K, lifetime Duration) *V {
	entry := t.entries.get(key)
	if entry == nil || entry.until <= t.core.now {
		entry = t.add(key)
	}
	entry.until = deadline(t.core.now, lifetime)
	t.intactUntil = min(t.intactUntil, entry.until)
	return &entry.value
}

func (t *Table[K, V]) add(key K) *timed[V] {
	if t.entries.isFull() {
		t.sweep()
	}
	entry := &timed[V]{until: math.MaxInt64}
	t.entries.put(key, entry)
	return entry
}

func (t *Table[K, V]) sweep() {
	if t.intactUntil > t.core.now {
		return
	}
	t.intactUntil = math.MaxInt64
	t.entries.retain(func(entry *timed[V]) bool {
		isLive := entry.until > t.core.now
		if isLive {
			t.intactUntil = min(t.intactUntil, entry.until)
		}
		return isLive
	})
}

// Delete removes the entry with this key.
func (t *Table[K, V]) Delete(key K) { t.entries.remove(key) }

// Keys returns the keys in order.
func (t *Table[K, V]) Keys() []K {
	t.sweep()
	return t.entries.sortedKeys(t.compare)
}
