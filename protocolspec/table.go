package protocolspec

// Table maps keys to structs. A key is an integer or a struct of keys.
//
// A pointer to an entry may be kept in a local variable or passed on, but not
// stored. It stays usable even if the entry is deleted or expires.
type Table[K comparable, V any] interface {
	// Find returns the entry with this key, or nil.
	Find(key K) *V
	// At returns the entry with this key, and adds a zero one that never
	// expires if there is none.
	At(key K) *V
	// Keep is like At, and has the entry expire when lifetime has passed.
	Keep(key K, lifetime Duration) *V
	Delete(key K)
	// Keys returns the keys in order.
	Keys() []K
}

// Recent is a set whose members expire.
type Recent[K comparable] interface {
	// Add makes key a member until lifetime has passed.
	Add(key K, lifetime Duration)
	Has(key K) bool
	// Clear removes every member.
	Clear()
}
