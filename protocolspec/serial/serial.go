// Package serial numbers the packets of each source, for layers that must know one again.
package serial

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
)

// Node numbers the packets that one node originates.
type Node struct {
	spec.Host
	last uint16
}

// Stamp is in every data packet.
type Stamp struct {
	// Serial counts from 1, and skips 0 when it wraps.
	Serial uint16
}

var stamp spec.Header[Stamp]

// Key tells a packet from all others of its time.
type Key struct {
	Source spec.Addr
	Serial uint16
}

// Layer changes no route.
var Layer = spec.Layer[Node](spec.On(aodv.DataLeaving, (*Node).number))

// KeyOf identifies a packet.
func (n *Node) KeyOf(packet spec.Packet) Key {
	return Key{Source: packet.Flow.Source, Serial: stamp.Of(packet).Serial}
}

func (n *Node) number(packet spec.Packet, _ *aodv.Route) spec.Packet {
	if stamp.Of(packet).Serial != 0 {
		return packet
	}
	n.last = max(n.last+1, 1)
	return stamp.With(packet, Stamp{Serial: n.last})
}
