package rt

import (
	"maps"
	"math"
	"slices"
)

// expiring is a map whose entries are invisible from their deadline on. It
// frees them in batches, which no definition can observe.
type expiring[K comparable, V any] struct {
	core    *Core
	entries map[K]timed[V]
	sweepAt int
}

type timed[V any] struct {
	value V
	until Duration
}

func (e *expiring[K, V]) find(key K) (V, bool) {
	if entry, ok := e.entries[key]; ok && entry.until > e.core.now {
		return entry.value, true
	}
	var none V
	return none, false
}

func (e *expiring[K, V]) put(key K, value V, until Duration) {
	if len(e.entries) >= e.sweepAt {
		maps.DeleteFunc(e.entries, func(_ K, entry timed[V]) bool { return entry.until <= e.core.now })
		e.sweepAt = 2*len(e.entries) + 16
	}
	if e.entries == nil {
		e.entries = map[K]timed[V]{}
	}
	e.entries[key] = timed[V]{value, until}
}

// Recent is a set whose members expire.
type Recent[K comparable] struct{ members expiring[K, struct{}] }

// NewRecent returns an empty set.
func NewRecent[K comparable](core *Core) *Recent[K] {
	return &Recent[K]{expiring[K, struct{}]{core: core}}
}

// Add makes key a member until lifetime has passed.
func (r *Recent[K]) Add(key K, lifetime Duration) {
	r.members.put(key, struct{}{}, deadline(r.members.core.now, lifetime))
}

// Has reports whether key is a member.
func (r *Recent[K]) Has(key K) bool {
	_, found := r.members.find(key)
	return found
}

// Table maps keys to entries that may expire.
type Table[K comparable, V any] struct {
	expiring[K, *V]
	compare func(K, K) int
}

// NewTable returns an empty table.
func NewTable[K comparable, V any](core *Core, compare func(K, K) int) *Table[K, V] {
	return &Table[K, V]{expiring[K, *V]{core: core}, compare}
}

// Find returns the entry with this key, or nil.
func (t *Table[K, V]) Find(key K) *V {
	entry, _ := t.find(key)
	return entry
}

// At returns the entry with this key, which it adds if need be.
func (t *Table[K, V]) At(key K) *V {
	entry := t.Find(key)
	if entry == nil {
		entry = new(V)
		t.put(key, entry, math.MaxInt64)
	}
	return entry
}

// Keep is At with a new deadline.
func (t *Table[K, V]) Keep(key K, lifetime Duration) *V {
	entry := t.Find(key)
	if entry == nil {
		entry = new(V)
	}
	t.put(key, entry, deadline(t.core.now, lifetime))
	return entry
}

// Delete removes the entry with this key.
func (t *Table[K, V]) Delete(key K) { delete(t.entries, key) }

// Keys returns the keys in order.
func (t *Table[K, V]) Keys() []K {
	keys := slices.SortedFunc(maps.Keys(t.entries), t.compare)
	return slices.DeleteFunc(keys, func(key K) bool { return t.Find(key) == nil })
}
