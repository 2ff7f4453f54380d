package aodv

import spec "github.com/hopsmith/hopsmith/protocolspec"

// Why AODV drops a packet.
const (
	// NoRoute is for a packet that reached a relay with no active route.
	NoRoute spec.Reason = "no-route"
	// LinkBroken is for a packet that a relay had queued for a lost neighbour.
	LinkBroken spec.Reason = "link-broken"
	// NotFound is for a packet whose route was not found in time.
	NotFound spec.Reason = "route-not-found"
	// HoldFull is for the oldest waiting packet when too many wait.
	HoldFull spec.Reason = "hold-full"
)

// heldPacket waits for a route (§6.3).
type heldPacket struct {
	packet  spec.Packet
	expires spec.Duration
}

func (n *Node) originate(packet spec.Packet) {
	if route := n.ActiveRoute(packet.Flow.Dest); route != nil {
		n.forward(packet, route)
		return
	}
	n.Hold(packet)
	search := n.discoveries.At(packet.Flow.Dest)
	routeNeeded.Fire(search)
}

func (n *Node) receiveData(packet spec.Packet, frame spec.Frame) {
	n.heardFrom(frame.Sender)
	n.activeUntil = n.Now() + n.Params.ActiveRouteTimeout
	if DataArrived.Call(packet, frame) {
		return
	}
	// Data keeps the reverse path alive too (§6.2).
	n.refresh(packet.Flow.Source, frame.Sender)
	n.refresh(frame.Sender, frame.Sender)

	if packet.Flow.Dest == n.Self() {
		n.Deliver(packet)
		return
	}
	route := n.ActiveRoute(packet.Flow.Dest)
	if route == nil {
		n.Drop(packet, NoRoute)
		n.reportNoRoute(packet.Flow.Dest, frame.Sender)
		return
	}
	// Replies alone miss the users of reverse routes and of spliced ones.
	AddPrecursor(route, frame.Sender)
	n.forward(packet, route)
}

func (n *Node) forward(packet spec.Packet, route *Route) {
	n.activeUntil = n.Now() + n.Params.ActiveRouteTimeout
	prolong(route, n.Params.ActiveRouteTimeout)
	n.refresh(route.NextHop, route.NextHop)
	packet = DataLeaving.Call(packet, route)
	n.Forward(packet, route.NextHop)
}

// reroute finds another way for a packet that was queued for a lost neighbour.
func (n *Node) reroute(packet spec.Packet) {
	route := n.ActiveRoute(packet.Flow.Dest)
	switch {
	case route != nil:
		n.forward(packet, route)
	case packet.Flow.Source == n.Self():
		n.originate(packet)
	default:
		n.Drop(packet, LinkBroken)
	}
}

// Hold keeps a packet until there is a route for it.
func (n *Node) Hold(packet spec.Packet) {
	if len(n.held) >= int(n.Params.HoldCapacity) {
		n.Drop(n.held[0].packet, HoldFull)
		n.held = n.held[1:]
	}
	n.held = append(n.held, heldPacket{packet: packet, expires: n.Now() + n.Params.HoldTimeout})
}

// releaseHeld sends the packets that wait for dest, if it now has a route.
func (n *Node) releaseHeld(dest spec.Addr) {
	if len(n.held) == 0 {
		return
	}
	route := n.ActiveRoute(dest)
	if route == nil {
		return
	}
	if search := n.discoveries.Find(dest); search != nil {
		routeFound.Fire(search)
	}
	waiting := n.takeHeld(dest)
	for _, held := range waiting {
		if held.expires < n.Now() {
			n.Drop(held.packet, NotFound)
		} else {
			n.forward(held.packet, route)
		}
	}
}

// DropHeld gives up the packets that wait for dest.
func (n *Node) DropHeld(dest spec.Addr, reason spec.Reason) {
	waiting := n.takeHeld(dest)
	for _, held := range waiting {
		n.Drop(held.packet, reason)
	}
}

func (n *Node) takeHeld(dest spec.Addr) []heldPacket {
	var taken, kept []heldPacket
	for _, held := range n.held {
		if held.packet.Flow.Dest == dest {
			taken = append(taken, held)
		} else {
			kept = append(kept, held)
		}
	}
	if len(taken) > 0 {
		n.held = kept
	}
	return taken
}
