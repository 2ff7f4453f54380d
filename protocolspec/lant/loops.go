package lant

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
)

// detectLoop is Algorithm 3. It reports whether it dropped the packet.
func (n *Node) detectLoop(packet spec.Packet) bool {
	key := n.serial.KeyOf(packet)
	switch {
	case packet.Flow.Dest == n.Self():
	case n.suspects.Has(key):
		n.Drop(packet, aodv.Looped)
		n.aodv.Abandon(packet.Flow.Dest)
		return true
	case n.altitude.CameFromAbove(packet.Flow):
		n.suspects.Add(key, n.Params.SuspectLifetime)
	}
	return false
}
