package altitude

import spec "github.com/hopsmith/hopsmith/protocolspec"

// Looped is why a packet that keeps coming back is dropped.
const Looped spec.Reason = "loop"

type packetKey struct {
	flow   spec.Flow
	serial uint16
}

// detectLoop is Algorithm 3. It reports whether it dropped the packet.
func (n *Node) detectLoop(packet spec.Packet) bool {
	if packet.Flow.Dest == n.Self() {
		return false
	}
	mark := stamp.Of(packet)
	key := packetKey{flow: packet.Flow, serial: mark.Serial}
	if n.suspects.Has(key) {
		n.Drop(packet, Looped)
		n.aodv.Abandon(packet.Flow.Dest)
		return true
	}
	own := n.own.Find(packet.Flow)
	if packet.Flow.Source == n.Self() || own != nil && mark.Altitude > own.altitude {
		n.suspects.Add(key, n.Params.SuspectLifetime)
	}
	return false
}
