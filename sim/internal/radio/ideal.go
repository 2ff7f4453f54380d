package radio

import (
	"github.com/hopsmith/hopsmith/internal/world"
	"github.com/hopsmith/hopsmith/sim/internal/clock"
)

// ideal is a channel without contention, collisions or chance. An attempt takes
// its air time at the data rate, and reaches whoever was in range when it
// began. If the receiver was not, nobody hears it and it is repeated.
//
// The ns-3 driver's IdealDevice must schedule the same events in the same order.
type ideal struct {
	clock       *clock.Clock
	space       *world.Space
	stations    Stations
	overhearing bool
	rangeSq     float64
	senders     []idealSender
	frames      int
}

type idealSender struct {
	to       int32
	bytes    int
	attempts int
	reached  bool
	audience []hearer
}

type hearer struct {
	node     int32
	centiDBm int
}

func newIdeal(w *world.World, c *clock.Clock, stations Stations, overhearing bool) *ideal {
	return &ideal{
		clock:       c,
		space:       world.NewSpace(w.Tracks, w.Radio.Range),
		stations:    stations,
		overhearing: overhearing,
		rangeSq:     w.Radio.Range * w.Radio.Range,
		senders:     make([]idealSender, len(w.Tracks)),
	}
}

func (m *ideal) Frames() int { return m.frames }

func (m *ideal) Send(node, to int32, bytes int) {
	s := &m.senders[node]
	s.to, s.bytes, s.attempts = to, bytes, 0
	m.attempt(node)
}

func (m *ideal) attempt(node int32) {
	s, now := &m.senders[node], m.clock.Now
	m.frames++
	s.attempts++
	s.reached, s.audience = s.to == Broadcast, s.audience[:0]
	from := m.space.Position(node, now)
	for _, other := range m.space.Candidates(node, now) {
		if !m.overhearing && s.to != Broadcast && s.to != other {
			continue
		}
		if squared := from.SquaredDistance(m.space.Position(other, now)); squared <= m.rangeSq {
			s.reached = s.reached || other == s.to
			s.audience = append(s.audience, hearer{other, centiDBm(receivedWatts(squared))})
		}
	}
	m.clock.Schedule(now+dataRate.airtime(s.bytes+macOverhead), FirstKind, node)
}

func (m *ideal) Handle(event clock.Event) {
	s := &m.senders[event.Node]
	if s.reached {
		for _, h := range s.audience {
			m.stations.Heard(h.node, event.Node, h.centiDBm)
		}
		m.stations.Finished(event.Node, true)
		return
	}
	m.stations.AttemptFailed(event.Node)
	if s.attempts < maxAttempts {
		m.attempt(event.Node)
	} else {
		m.stations.Finished(event.Node, false)
	}
}
