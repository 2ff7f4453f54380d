// Package altitude has each packet carry its sender's distance from the source.
// Cheng, Wu and Yu call that the altitude, and Gui and Mohapatra the hop count.
package altitude

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
)

// Params set how long a node counts as part of a route.
type Params struct {
	// OnRouteLifetime is how long a node keeps its altitude after a flow's last packet.
	OnRouteLifetime spec.Duration `default:"1s"`
}

// Node knows its own altitude in each flow that passes through it.
type Node struct {
	spec.Host
	Params Params
	own    spec.Table[spec.Flow, standing]
}

type standing struct {
	altitude uint8
	// overtaken says that the last packet came from above this node's altitude until then.
	overtaken bool
}

// Stamp is in every data packet.
type Stamp struct {
	// Altitude is the number of hops from the source to the packet's sender.
	Altitude uint8
}

var stamp spec.Header[Stamp]

// Layer changes no route.
var Layer = spec.Layer[Node](
	spec.On(aodv.DataLeaving, (*Node).stampPacket),
	spec.On(aodv.DataArrived, (*Node).receiveData),
)

// IsOnRoute reports whether the flow passes through this node.
func (n *Node) IsOnRoute(flow spec.Flow) bool {
	return flow.Source == n.Self() || flow.Dest == n.Self() || n.own.Find(flow) != nil
}

// MayJoin reports whether this node may become a new relay of the flow.
func (n *Node) MayJoin(flow spec.Flow) bool { return n.Relays() && !n.IsOnRoute(flow) }

// Own is this node's altitude in a flow, and 0 if it is off the route.
func (n *Node) Own(flow spec.Flow) uint8 {
	if own := n.own.Find(flow); own != nil && flow.Source != n.Self() {
		return own.altitude
	}
	return 0
}

// CameFromAbove reports whether the flow's last packet seems to have come from further along the route.
func (n *Node) CameFromAbove(flow spec.Flow) bool {
	own := n.own.Find(flow)
	return flow.Source == n.Self() || own != nil && own.overtaken
}

// SenderAltitude is the altitude of the node that transmitted a packet.
func (n *Node) SenderAltitude(packet spec.Packet) uint8 { return stamp.Of(packet).Altitude }

// stampPacket leaves a packet as it is if the packet waited for longer than this node's altitude lasted.
func (n *Node) stampPacket(packet spec.Packet, _ *aodv.Route) spec.Packet {
	if !n.IsOnRoute(packet.Flow) {
		return packet
	}
	return stamp.With(packet, Stamp{Altitude: n.Own(packet.Flow)})
}

// receiveData takes this node's altitude from its upstream neighbour's.
func (n *Node) receiveData(packet spec.Packet, _ spec.Frame) bool {
	sender := n.SenderAltitude(packet)
	own := n.own.Keep(packet.Flow, n.Params.OnRouteLifetime)
	own.overtaken = own.altitude > 0 && sender > own.altitude
	own.altitude = sender + 1
	return false
}
