package rt

import (
	"math/bits"
	"slices"
)

// Hash is the hash of an integer key. A hashMap spreads it.
func Hash[K integer](key K) uint64 { return uint64(key) }

// Mix joins the hash of a key's next field to that of the fields before.
func Mix(before, next uint64) uint64 { return bits.RotateLeft64(before*0xbf58476d1ce4e5b9, 29) + next }

// hashMap probes linearly in one flat array. A node's tables are small and
// cold, and a lookup here touches one cache line where Go's map touches three.
// A zero value marks an empty cell, so none can be stored.
type hashMap[K, V comparable] struct {
	count int
	cells []cell[K, V]
	hash  func(K) uint64
	// sorted is the keys in order, or nil if they have changed since anyone asked.
	sorted []K
}

const fewestCells = 16

type cell[K, V comparable] struct {
	key   K
	value V
}

func (c *cell[K, V]) isEmpty() bool {
	var zero V
	return c.value == zero
}

// firstChoice keeps four consecutive keys in one cache line, since addresses are consecutive.
func firstChoice(hash uint64, size int) int {
	spread, _ := bits.Mul64(hash>>2*0x9e3779b97f4a7c15, uint64(size))
	return int(spread ^ hash&3)
}

// probe returns the place of the key's cell, or of the empty one where it would go. There must be cells.
func (m *hashMap[K, V]) probe(key K) int {
	cells := m.cells
	at := firstChoice(m.hash(key), len(cells))
	for cells[at].key != key && !cells[at].isEmpty() {
		at = (at + 1) & (len(cells) - 1)
	}
	return at
}

// get returns zero if the key is absent. It is the hottest code of most runs,
// so it spares itself the calls of probe and, for an address, of hash.
func (m *hashMap[K, V]) get(key K) (none V) {
	if m.count == 0 {
		return none
	}
	addr, isAddr := any(key).(Addr)
	hash := uint64(addr)
	if !isAddr {
		hash = m.hash(key)
	}
	cells := m.cells
	for at := firstChoice(hash, len(cells)); ; at = (at + 1) & (len(cells) - 1) {
		if c := &cells[at]; c.key == key || c.value == none {
			return c.value
		}
	}
}

func (m *hashMap[K, V]) isFull() bool { return 2*m.count >= len(m.cells) }

func (m *hashMap[K, V]) put(key K, value V) {
	if m.isFull() {
		m.retain(func(V) bool { return true })
	}
	c := &m.cells[m.probe(key)]
	if c.isEmpty() {
		m.count, m.sorted = m.count+1, nil
	}
	*c = cell[K, V]{key, value}
}

// retain drops the unwanted entries, and grows or shrinks the array until it is at most a third full.
func (m *hashMap[K, V]) retain(isWanted func(V) bool) {
	kept := make([]cell[K, V], 0, 2*fewestCells)
	for _, c := range m.cells {
		if !c.isEmpty() && isWanted(c.value) {
			kept = append(kept, c)
		}
	}
	sorted, isIntact := m.sorted, len(kept) == m.count
	m.reset(max(fewestCells, 1<<bits.Len(uint(3*len(kept)))))
	for _, c := range kept {
		m.cells[m.probe(c.key)] = c
	}
	if m.count = len(kept); isIntact {
		m.sorted = sorted
	}
}

// reset empties the map. It takes a power of two.
func (m *hashMap[K, V]) reset(size int) {
	if clear(m.cells); size > cap(m.cells) {
		m.cells = make([]cell[K, V], size)
	}
	m.cells, m.count, m.sorted = m.cells[:size], 0, nil
}

// remove closes the gap, so that no later probe stops short at it.
func (m *hashMap[K, V]) remove(key K) {
	if m.count == 0 {
		return
	}
	gap, mask := m.probe(key), len(m.cells)-1
	if m.cells[gap].isEmpty() {
		return
	}
	for next := (gap + 1) & mask; !m.cells[next].isEmpty(); next = (next + 1) & mask {
		if first := firstChoice(m.hash(m.cells[next].key), len(m.cells)); (next-first)&mask >= (next-gap)&mask {
			m.cells[gap], gap = m.cells[next], next
		}
	}
	m.cells[gap] = cell[K, V]{}
	m.count, m.sorted = m.count-1, nil
}

func (m *hashMap[K, V]) sortedKeys(compare func(K, K) int) []K {
	if m.sorted != nil {
		return m.sorted
	}
	keys := make([]K, 0, m.count)
	for _, c := range m.cells {
		if !c.isEmpty() {
			keys = append(keys, c.key)
		}
	}
	slices.SortFunc(keys, compare)
	m.sorted = keys
	return keys
}
