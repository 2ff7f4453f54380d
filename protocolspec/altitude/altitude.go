// Package altitude is what DLBA and DPS share: each packet carries its sender's
// distance from the source, and each node remembers the lowest sender that it
// hears well. It also hands routes over and detects loops.
//
// Figures, sections and algorithms are those of Cheng, Wu and Yu's paper on
// dynamic link breaking avoidance and path shortening.
package altitude

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
	"github.com/hopsmith/hopsmith/protocolspec/ranging"
)

// Params are the paper's values, but for LockTime, which it does not give.
type Params struct {
	// QualityDistance is T_q, the greatest length of a new link.
	QualityDistance spec.Meters `default:"210" min:"1"`
	// AltitudeLifetime is how long a node trusts an altitude, its own or a neighbour's.
	AltitudeLifetime spec.Duration `default:"1s"`
	// LockTime is how long a node that changed its next hop refuses to change it again.
	LockTime spec.Duration `default:"1s"`
	// SuspectLifetime is how long a packet stays on the list of possible loops.
	SuspectLifetime spec.Duration `default:"5s"`
}

// Node is what one node knows of the flows around it.
type Node struct {
	spec.Host
	Params  Params
	aodv    *aodv.Node
	ranging *ranging.Node

	qualitySignal spec.DBm
	lastSerial    uint16
	// own has this node's altitude in each flow that passes through it.
	own spec.Table[spec.Flow, standing]
	// lowest is the Lowest Altitude Neighbor Table (Figure 3b).
	lowest    spec.Table[spec.Flow, Sighting]
	handovers spec.Instances[spec.Addr, handover]
	// suspects is the CH_LIST of Algorithm 3.
	suspects spec.Recent[packetKey]
}

type standing struct {
	altitude uint8
}

// Stamp is in every data packet.
type Stamp struct {
	// Altitude is the number of hops from the source to the packet's sender.
	Altitude uint8
	// Serial tells the source's packets apart. It is never zero.
	Serial uint16
}

var stamp spec.Header[Stamp]

// Layer keeps the tables. By itself it changes no route.
var Layer = spec.Layer[Node](
	Handover,
	spec.On(spec.Started, (*Node).start),
	spec.On(aodv.DataLeaving, (*Node).stampPacket),
	spec.On(aodv.DataArrived, (*Node).receiveData),
	spec.On(spec.PacketOverheard, (*Node).hearData),
	spec.OnMessage((*Node).receiveChangeRequest),
)

func (n *Node) start() { n.qualitySignal = n.ranging.SignalAt(n.Params.QualityDistance) }

// IsStrong reports whether the link that carried a frame may become part of a route.
func (n *Node) IsStrong(frame spec.Frame) bool { return frame.Signal >= n.qualitySignal }

// IsOnRoute reports whether the flow passes through this node.
func (n *Node) IsOnRoute(flow spec.Flow) bool {
	return flow.Source == n.Self() || flow.Dest == n.Self() || n.own.Find(flow) != nil
}

// SenderAltitude is the altitude of the node that transmitted a packet.
func (n *Node) SenderAltitude(packet spec.Packet) uint8 { return stamp.Of(packet).Altitude }

func (n *Node) stampPacket(packet spec.Packet, _ *aodv.Route) spec.Packet {
	mark := stamp.Of(packet)
	if packet.Flow.Source == n.Self() {
		mark.Altitude = 0
	} else if own := n.own.Find(packet.Flow); own != nil {
		mark.Altitude = own.altitude
	}
	if mark.Serial == 0 {
		n.lastSerial = max(n.lastSerial+1, 1)
		mark.Serial = n.lastSerial
	}
	return stamp.With(packet, mark)
}

// receiveData takes this node's altitude from its upstream neighbour's (§3.3.1).
func (n *Node) receiveData(packet spec.Packet, frame spec.Frame) bool {
	if n.detectLoop(packet) {
		return true
	}
	own := n.own.Keep(packet.Flow, n.Params.AltitudeLifetime)
	own.altitude = n.SenderAltitude(packet) + 1
	n.hearData(packet, frame)
	return false
}
