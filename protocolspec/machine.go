package protocolspec

// State is a state of a [Machine]. Each machine's states are one const block
// that counts from zero. State zero is where an instance begins and where it
// ends: a transition into it removes the instance.
type State uint8

// Event is an input of one [Machine]. F is a func type without a result; its
// first parameter points to the instance, and any others carry details.
type Event[F any] struct {
	// Fire takes the first transition that matches, or does nothing if none
	// does. Only the declaring layer may call it.
	Fire F
}

// Timeout is the event of every machine that [Life.TimeoutIn] schedules.
var Timeout Event[func()]

// Transition is one row of a [Machine].
//
// If and Do are optional methods, written (*Node).name, that take the event's
// parameters or the first few of them. If returns a bool and has no effects.
// Do runs once the instance is in its new state.
type Transition struct {
	From State
	On   any
	If   any
	To   State
	Do   any
}

// Machine declares the life of a T, a struct that embeds [Life], in the layer
// whose state is an N. The instances live in an [Instances] field of N.
type Machine[N, T any] []Transition

func (Machine[N, T]) isPart() {}

// Life makes the struct that embeds it an instance of a [Machine].
type Life[K comparable] struct {
	// Key is the instance's key in its [Instances]. It is read-only.
	Key K
	// State changes only by a transition.
	State State
	timeout
}

type timeout interface {
	// TimeoutIn schedules [Timeout] in place of any earlier schedule. A
	// transition to another state cancels it.
	TimeoutIn(delay Duration)
	// TimeLeft is the time until Timeout, or 0 if none is scheduled.
	TimeLeft() Duration
}

// Instances holds the instances of a [Machine] by key.
type Instances[K comparable, T any] interface {
	// Find returns the instance with this key, or nil.
	Find(key K) *T
	// At returns the instance with this key, and begins one if there is none.
	At(key K) *T
	// All returns the instances in key order.
	All() []*T
}
