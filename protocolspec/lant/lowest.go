package lant

import spec "github.com/hopsmith/hopsmith/protocolspec"

// Sighting is a neighbour that was heard to be on a flow's route.
type Sighting struct {
	Neighbor spec.Addr
	Altitude uint8
}

// HigherHeard is called for a strong data packet, received or overheard, from
// a node that is rise hops further along the route than the lowest neighbour.
var HigherHeard spec.Hook[func(flow spec.Flow, frame spec.Frame, lowest spec.Addr, rise uint8)]

func (n *Node) hearData(packet spec.Packet, frame spec.Frame) {
	if !n.IsStrong(frame) {
		return
	}
	lowest, rise := n.Sight(packet.Flow, Sighting{Neighbor: frame.Sender, Altitude: n.altitude.SenderAltitude(packet)})
	if rise > 0 {
		HigherHeard.Call(packet.Flow, frame, lowest, rise)
	}
}

// Sight keeps the table as lines 10, 11, 18 and 19 of Algorithm 1 do, and
// likewise Algorithm 2. It returns the lowest neighbour, and how far the one
// sighted is above it.
func (n *Node) Sight(flow spec.Flow, seen Sighting) (spec.Addr, uint8) {
	lowest := n.lowest.Find(flow)
	if lowest != nil && seen.Altitude >= lowest.Altitude && seen.Neighbor != lowest.Neighbor {
		return lowest.Neighbor, seen.Altitude - lowest.Altitude
	}
	lowest = n.lowest.Keep(flow, n.Params.AltitudeLifetime)
	lowest.Neighbor = seen.Neighbor
	lowest.Altitude = seen.Altitude
	return seen.Neighbor, 0
}
