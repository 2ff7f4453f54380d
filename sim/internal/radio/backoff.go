package radio

import (
	"math/rand/v2"
	"time"
)

// The DCF's constants for DSSS.
const (
	slot = 20 * time.Microsecond
	sifs = 10 * time.Microsecond
	difs = sifs + 2*slot
	// eifsExtra is what EIFS adds to DIFS: SIFS and an ACK at the basic rate.
	eifsExtra = sifs + 304*time.Microsecond
	// navTimeout is how long an RTS reserves the medium if no frame follows it.
	navTimeout = 2*sifs + 304*time.Microsecond + preamble + 2*slot

	minWindow = 31
	maxWindow = 1023
)

// backoff is carrier sense and the countdown to a transmission.
//
// The countdown has no event for each freeze. Its one event is set for the
// earliest that it could end, and is set again if the medium was busy meanwhile.
type backoff struct {
	// countsFrom is the earliest that the next slot may begin.
	countsFrom time.Duration
	eifsUntil  time.Duration
	navUntil   time.Duration
	// navLapses, unless 0, cuts short a reservation that only an RTS has made.
	navLapses time.Duration
	// committedAt, unless 0, is when the node sends regardless, having had no time to sense another frame.
	committedAt time.Duration

	busyUntil time.Duration
	slots     int32
	window    int32
	// accessEvent is the ID of the backoffEnds event if the node has a frame to send, and 0 if not.
	accessEvent uint64
}

func (b *backoff) reservedUntil() time.Duration {
	if b.navLapses != 0 {
		return b.navLapses
	}
	return b.navUntil
}

func (b *backoff) nextSlotAt() time.Duration {
	return max(b.countsFrom, max(b.busyUntil, b.eifsUntil, b.reservedUntil())+difs)
}

func (b *backoff) endsAt() time.Duration {
	if b.committedAt != 0 {
		return b.committedAt
	}
	return b.nextSlotAt() + time.Duration(b.slots)*slot
}

// freeze counts off the slots that were idle before a time.
func (b *backoff) freeze(at time.Duration) {
	if b.slots == 0 {
		return
	}
	if from := b.nextSlotAt(); from <= at {
		counted := min((at-from)/slot, time.Duration(b.slots))
		b.slots -= int32(counted)
		b.countsFrom = from + counted*slot
	}
}

// sense notes a frame on the air from start to end.
func (b *backoff) sense(start, end time.Duration) {
	if b.accessEvent|uint64(b.slots) != 0 {
		b.interrupt(start + detection)
	}
	b.busyUntil = max(b.busyUntil, end)
}

func (b *backoff) interrupt(at time.Duration) {
	if b.accessEvent != 0 && b.endsAt() < at {
		b.committedAt = b.endsAt()
	}
	b.freeze(at)
}

// beginReception confirms an RTS's reservation if this frame's header ends in time.
func (b *backoff) beginReception(start time.Duration) {
	if start+preamble <= b.navLapses {
		b.navLapses = 0
	}
}

// endEIFS is for a good frame. It reports whether the countdown may now end sooner than its event.
func (b *backoff) endEIFS(now time.Duration) bool {
	if b.eifsUntil <= now {
		return false
	}
	b.eifsUntil = 0
	return b.accessEvent != 0
}

// reserve sets the network allocation vector from a frame for another node. It reports whether the countdown
// may now end sooner than its event, since an RTS's reservation can lapse before the one that it replaces would have ended.
func (b *backoff) reserve(now time.Duration, f *frame) bool {
	before := b.reservedUntil()
	b.navUntil, b.navLapses = max(before, now+f.reserves), 0
	if f.kind != rtsFrame || b.navUntil == before {
		return false
	}
	b.navLapses = now + navTimeout
	return b.navLapses < before && b.accessEvent != 0
}

// prepare readies the countdown for a frame that finds the MAC empty. With no
// slots left and an idle medium, it may go after a DIFS.
func (b *backoff) prepare(now time.Duration, random *rand.Rand) {
	if b.freeze(now); b.slots > 0 {
		return
	}
	if max(b.busyUntil, b.reservedUntil()) > now {
		b.draw(now, random)
	} else {
		b.countsFrom = now + difs
	}
}

func (b *backoff) draw(now time.Duration, random *rand.Rand) {
	b.slots, b.countsFrom = random.Int32N(b.window+1), now
}
