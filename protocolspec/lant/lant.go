// Package lant is what DLBA and DPS share: the Lowest Altitude Neighbor Table,
// the hand-over of a route, and loop detection.
//
// Figures, sections and algorithms are those of Cheng, Wu and Yu's paper on
// dynamic link breaking avoidance and path shortening.
package lant

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/altitude"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
	"github.com/hopsmith/hopsmith/protocolspec/ranging"
	"github.com/hopsmith/hopsmith/protocolspec/serial"
)

// Params are the paper's values, but for LockTime, which it does not give.
type Params struct {
	// QualityDistance is T_q, the greatest length of a new link.
	QualityDistance spec.Meters `default:"210" min:"1" radio:"scaled"`
	// AltitudeLifetime is how long the table trusts a neighbour's altitude.
	AltitudeLifetime spec.Duration `default:"1s"`
	// LockTime is how long a node that changed its next hop refuses to change it again.
	LockTime spec.Duration `default:"1s"`
	// SuspectLifetime is how long a packet stays on the list of possible loops.
	SuspectLifetime spec.Duration `default:"5s"`
}

// Node is what one node knows of the flows around it.
type Node struct {
	spec.Host
	Params   Params
	aodv     *aodv.Node
	ranging  *ranging.Node
	serial   *serial.Node
	altitude *altitude.Node

	qualitySignal spec.DBm
	// lowest is the table of Figure 3b.
	lowest    spec.Table[spec.Flow, Sighting]
	handovers spec.Instances[spec.Addr, handover]
	// mended has the destinations whose routes another layer has lately repaired.
	mended spec.Recent[spec.Addr]
	// suspects is the CH_LIST of Algorithm 3.
	suspects spec.Recent[serial.Key]
}

// Layer keeps the tables. By itself it changes no route.
var Layer = spec.Layer[Node](
	Handover,
	spec.On(spec.Started, (*Node).start),
	spec.On(aodv.DataArrived, (*Node).receiveData),
	spec.On(aodv.Mended, (*Node).noteMended),
	spec.On(spec.PacketOverheard, (*Node).hearData),
	spec.OnMessage((*Node).receiveChangeRequest),
)

func (n *Node) start() { n.qualitySignal = n.ranging.SignalAt(n.Params.QualityDistance) }

func (n *Node) noteMended(route *aodv.Route, _ spec.Flow, _ uint8) {
	n.mended.Add(route.Key, n.Params.AltitudeLifetime)
}

// IsStrong reports whether the link that carried a frame may become part of a route.
func (n *Node) IsStrong(frame spec.Frame) bool { return frame.Signal >= n.qualitySignal }

func (n *Node) receiveData(packet spec.Packet, frame spec.Frame) bool {
	if n.detectLoop(packet) {
		return true
	}
	n.hearData(packet, frame)
	return false
}
