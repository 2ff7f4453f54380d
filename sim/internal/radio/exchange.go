package radio

import "slices"

// Sizes of the control frames, in bytes.
const (
	rtsBytes = 20
	ctsBytes = 14
	ackBytes = 14
)

// answerTimeout is how long after its frame a sender waits for a CTS or an ACK to begin.
const answerTimeout = sifs + slot + preamble

// exchange is the frame that a MAC has in hand, through all its attempts.
type exchange struct {
	data     frame
	failures int
	// heardBy lets receivers discard a retry of what they already have.
	heardBy []int32
	// heardBefore is how many of those are from earlier attempts.
	heardBefore int
	// afterSIFS is the CTS, data or ACK with which the node is about to answer.
	afterSIFS frame
}

func (m *wifi) Send(node, to int32, bytes int, attenuation uint8) {
	n := &m.nodes[node]
	n.data = frame{kind: dataFrame, to: to, bytes: bytes + macOverhead, rate: basicRate, attenuation: attenuation}
	if to != Broadcast {
		n.data.rate, n.data.reserves = dataRate, sifs+dataRate.airtime(ackBytes)
	}
	n.failures, n.heardBy = 0, n.heardBy[:0]
	n.prepare(m.Clock.Now, m.random)
	m.awaitAccess(node)
}

// ackFor goes at the rate of the data that it answers, as in ns-3.
func ackFor(sender int32) frame {
	return frame{kind: ackFrame, to: sender, bytes: ackBytes, rate: dataRate}
}

func ctsFor(sender int32) frame {
	return frame{kind: ctsFrame, to: sender, bytes: ctsBytes, rate: basicRate}
}

func (m *wifi) awaitAccess(node int32) {
	n := &m.nodes[node]
	n.accessEvent = m.Clock.Schedule(max(n.endsAt(), m.Clock.Now), backoffEnds, node)
}

// contend begins an attempt, if the countdown really has ended.
func (m *wifi) contend(node int32) {
	n := &m.nodes[node]
	if n.endsAt() > m.Clock.Now {
		m.awaitAccess(node)
		return
	}
	n.accessEvent, n.committedAt, n.slots = 0, 0, 0
	if !m.rts || n.data.to == Broadcast {
		m.transmit(node, n.data)
		return
	}
	reserves := sifs + basicRate.airtime(ctsBytes) + sifs + n.data.airtime() + n.data.reserves
	m.transmit(node, frame{kind: rtsFrame, to: n.data.to, bytes: rtsBytes, rate: basicRate, attenuation: n.data.attenuation, reserves: reserves})
}

// receive acts on a frame for the node. It reports whether that takes the sender's exchange a step further.
func (m *wifi) receive(node, sender int32, f *frame) bool {
	n, now := &m.nodes[node], m.Clock.Now
	switch f.kind {
	case rtsFrame:
		if n.reservedUntil() > now {
			return false
		}
		cts := ctsFor(sender)
		cts.reserves = f.reserves - sifs - cts.airtime()
		m.answer(node, cts)
	case ctsFrame:
		n.failures = 0
		m.answer(node, n.data)
	case dataFrame:
		m.answer(node, ackFor(sender))
		m.passUp(node, sender)
	case ackFrame:
		m.finish(node, true)
	}
	return true
}

func (m *wifi) answer(node int32, f frame) {
	m.nodes[node].afterSIFS = f
	m.Clock.Schedule(m.Clock.Now+sifs, sifsEnds, node)
}

func (m *wifi) passUp(node, sender int32) {
	if s := &m.nodes[sender]; s.data.to != Broadcast {
		if slices.Contains(s.heardBy[:s.heardBefore], node) {
			return
		}
		s.heardBy = append(s.heardBy, node)
	}
	m.Stations.Heard(node, centiDBm(m.nodes[node].lock.watts))
}

// afterFrame settles an exchange that a frame ended or broke. The simulator
// knows at once that no answer will come, so only then does it need a timeout.
func (m *wifi) afterFrame(node int32, f *frame, wentOn bool) {
	switch {
	case f.to == Broadcast:
		m.finish(node, true)
	case wentOn:
	case f.kind == ctsFrame || f.kind == ackFrame:
		m.attemptFailed(f.to)
	default:
		m.Clock.Schedule(m.nodes[node].sendingUntil+answerTimeout, answerOverdue, node)
	}
}

func (m *wifi) attemptFailed(node int32) {
	n := &m.nodes[node]
	m.Stations.AttemptFailed(node)
	if n.failures++; n.failures == maxAttempts {
		m.finish(node, false)
		return
	}
	n.window = min(2*n.window+1, maxWindow)
	m.backOff(node)
	m.awaitAccess(node)
}

func (m *wifi) finish(node int32, succeeded bool) {
	m.nodes[node].window = minWindow
	m.backOff(node)
	m.Stations.Finished(node, succeeded)
}

// backOff draws the countdown that follows every attempt.
func (m *wifi) backOff(node int32) {
	n := &m.nodes[node]
	n.busyUntil = max(n.busyUntil, m.Clock.Now)
	n.draw(m.Clock.Now, m.random)
}
