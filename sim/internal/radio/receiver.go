package radio

import (
	"math"
	"math/rand/v2"
	"time"
)

const (
	// detection is the time to sense a frame. Of those that start within it, the strongest is decoded.
	detection = 4 * time.Microsecond
	// syncField is the part of the preamble before the PLCP header.
	syncField = 144 * time.Microsecond
	// noiseWatts is thermal noise at 290 K over 20 MHz, with a noise figure of 7 dB.
	noiseWatts = 1.3803e-23 * 290 * 20e6 * 5.011872336272722
	// lockRatio is the 4 dB above noise and interference that a preamble needs.
	lockRatio = 2.51188643150958
	// flawlessRatio gives fewer than one bit error in 10¹².
	flawlessRatio = 4
	// spreading is the gain of 22 MHz over a million symbols a second.
	spreading = 22
)

// signal is one frame as one node hears it.
type signal struct {
	start, end time.Duration
	watts      float64
	sender     int32
}

// receiver decodes at most one frame at a time, against the sum of all others.
// Once locked, it does not switch to a stronger frame.
type receiver struct {
	locked       bool
	headerPassed bool
	sendingUntil time.Duration
	lock         signal
	// others are the signals besides the lock. They are kept only while there is one.
	others []signal
}

// holdsOn adds a signal to a locked receiver, and reports whether that keeps it from trying the new one.
func (r *receiver) holdsOn(s signal, random *rand.Rand) bool {
	switch age := s.start - r.lock.start; {
	case age < detection && s.watts > r.lock.watts, age >= preamble && !r.passesHeader(random):
		r.locked = false
		return false
	case age < detection:
		r.others = append(r.others, s)
		r.locked = r.standsOut(r.lock, s.start)
	default:
		r.others = append(r.others, s)
	}
	return true
}

// tryLock needs others to be the signals on the air.
func (r *receiver) tryLock(s signal) bool {
	r.locked, r.headerPassed, r.lock = r.standsOut(s, s.start), false, s
	return r.locked
}

func (r *receiver) standsOut(s signal, at time.Duration) bool {
	noise, _ := r.noiseAt(at)
	return s.watts >= lockRatio*noise
}

// noiseAt is noise plus interference, and the time of its next change.
func (r *receiver) noiseAt(at time.Duration) (watts float64, until time.Duration) {
	watts, until = noiseWatts, math.MaxInt64
	for _, s := range r.others {
		switch {
		case at < s.start:
			until = min(until, s.start)
		case at < s.end:
			watts, until = watts+s.watts, min(until, s.end)
		}
	}
	return watts, until
}

// outcome is what a receiver made of a frame.
type outcome uint8

const (
	// missed is a frame whose header never got through, so that it was only noise.
	missed outcome = iota
	garbled
	decoded
)

func (r *receiver) isLockedOn(sender int32) bool { return r.locked && r.lock.sender == sender }

// finish ends the reception of the lock.
func (r *receiver) finish(payload rate, random *rand.Rand) outcome {
	if r.locked = false; len(r.others) == 0 && r.lock.watts >= flawlessRatio*noiseWatts {
		return decoded
	}
	return r.decodeAmidNoise(payload, random)
}

func (r *receiver) decodeAmidNoise(payload rate, random *rand.Rand) outcome {
	switch {
	case !r.passesHeader(random):
		return missed
	case r.survives(r.lock.start+preamble, r.lock.end, payload, random):
		return decoded
	}
	return garbled
}

func (r *receiver) passesHeader(random *rand.Rand) bool {
	r.headerPassed = r.headerPassed || r.survives(r.lock.start+syncField, r.lock.start+preamble, basicRate, random)
	return r.headerPassed
}

// survives draws whether every bit of the lock in a span of time is right.
func (r *receiver) survives(from, to time.Duration, bitRate rate, random *rand.Rand) bool {
	logChance := 0.0
	for from < to {
		noise, until := r.noiseAt(from)
		until = min(until, to)
		if ratio := r.lock.watts / noise; ratio < flawlessRatio {
			bits := 8 * float64(until-from) / float64(bitRate)
			logChance += bits * math.Log1p(-bitErrorRate(ratio, bitRate))
		}
		from = until
	}
	return logChance == 0 || random.Float64() < math.Exp(logChance)
}

// bitErrorRate is that of DBPSK at 1 Mb/s, and the usual approximation for Gray-coded DQPSK at 2 Mb/s.
func bitErrorRate(ratio float64, bitRate rate) float64 {
	if bitRate == basicRate {
		return math.Exp(-spreading*ratio) / 2
	}
	perBit := spreading * ratio / 2
	return min(0.5, (math.Sqrt2+1)/math.Sqrt(8*math.Pi*math.Sqrt2*perBit)*math.Exp(-(2-math.Sqrt2)*perBit))
}
