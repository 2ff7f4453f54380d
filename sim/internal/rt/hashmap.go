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
type hashMap[K comparable, V any] struct {
	hash  func(K) uint64
	cells []cell[K, V]
	count int
	// sorted is the keys in order, or nil if they have changed since anyone asked.
	sorted []K
}

type cell[K comparable, V any] struct {
	key K
	// tag is the spread hash, and 0 in an empty cell.
	tag   uint32
	value V
}

// probe returns the key's cell, or the empty one where it would go. There must be cells.
func (m *hashMap[K, V]) probe(key K) (index, tag uint32) {
	tag = tagOf(m.hash(key))
	mask := uint32(len(m.cells) - 1)
	for index = tag & mask; ; index = (index + 1) & mask {
		if c := &m.cells[index]; c.tag == 0 || c.tag == tag && c.key == key {
			return index, tag
		}
	}
}

func tagOf(hash uint64) uint32 { return uint32(hash*0x9e3779b97f4a7c15>>32) | 1<<31 }

// find returns nil if the key is absent. The pointer holds until the next change.
// It repeats the loop of probe, which is too large to inline, since lookups far outnumber changes.
func (m *hashMap[K, V]) find(key K) *V {
	if m.count == 0 {
		return nil
	}
	tag, mask := tagOf(m.hash(key)), uint32(len(m.cells)-1)
	for index := tag; ; index++ {
		if c := &m.cells[index&mask]; c.tag == tag && c.key == key {
			return &c.value
		} else if c.tag == 0 {
			return nil
		}
	}
}

func (m *hashMap[K, V]) isFull() bool { return 2*m.count >= len(m.cells) }

// at is find, but adds an absent key with a zero value.
func (m *hashMap[K, V]) at(key K) *V {
	if m.isFull() {
		m.resize(max(8, 2*len(m.cells)))
	}
	index, tag := m.probe(key)
	c := &m.cells[index]
	if c.tag == 0 {
		c.key, c.tag, m.sorted = key, tag, nil
		m.count++
	}
	return &c.value
}

// resize takes a power of two.
func (m *hashMap[K, V]) resize(size int) {
	old := m.cells
	m.cells = make([]cell[K, V], size)
	for _, c := range old {
		if c.tag != 0 {
			index, _ := m.probe(c.key)
			m.cells[index] = c
		}
	}
}

func (m *hashMap[K, V]) remove(key K) {
	if m.count > 0 {
		if index, _ := m.probe(key); m.cells[index].tag != 0 {
			m.removeAt(index)
		}
	}
}

// removeAt closes the gap, so that no later probe stops short at it.
func (m *hashMap[K, V]) removeAt(gap uint32) {
	mask := uint32(len(m.cells) - 1)
	for next := (gap + 1) & mask; m.cells[next].tag != 0; next = (next + 1) & mask {
		if home := m.cells[next].tag & mask; (next-home)&mask >= (next-gap)&mask {
			m.cells[gap], gap = m.cells[next], next
		}
	}
	m.cells[gap], m.sorted = cell[K, V]{}, nil
	m.count--
}

func (m *hashMap[K, V]) removeAll(isUnwanted func(*V) bool) {
	for i := range m.cells {
		for m.cells[i].tag != 0 && isUnwanted(&m.cells[i].value) {
			m.removeAt(uint32(i))
		}
	}
}

func (m *hashMap[K, V]) sortedKeys(compare func(K, K) int) []K {
	if m.sorted != nil {
		return m.sorted
	}
	keys := make([]K, 0, m.count)
	for i := range m.cells {
		if m.cells[i].tag != 0 {
			keys = append(keys, m.cells[i].key)
		}
	}
	slices.SortFunc(keys, compare)
	m.sorted = keys
	return keys
}
