package lant

import spec "github.com/hopsmith/hopsmith/protocolspec"

// ChangeRequest asks an upstream node to make the sender its next hop.
type ChangeRequest struct {
	spec.Message `type:"17" name:"CREQ"`
	Flow         spec.Flow
	// Growth is the number of hops that the route gains; a shortcut's is negative.
	Growth int8
}

// handover guards the next hop towards one destination, which is its key.
type handover struct {
	spec.Life[spec.Addr]
}

// The states of a handover.
const (
	open spec.State = iota
	locked
)

// changeRequested is the event of a handover.
var changeRequested spec.Event[func(guard *handover, nextHop spec.Addr, growth int8)]

// Handover lets the first respondent win, and ignores the others (§3.1, Theorem 2).
var Handover = spec.Machine[Node, handover]{
	{From: open, On: changeRequested, To: locked, Do: (*Node).changeNextHop},
	{From: locked, On: changeRequested, To: locked},
	{From: locked, On: spec.Timeout, To: open},
}

// Bridge offers this node as the one relay between two nodes of a route that are rise hops apart.
func (n *Node) Bridge(flow spec.Flow, upstream, downstream spec.Addr, rise uint8) {
	n.aodv.Bridge(flow.Dest, upstream, downstream, 0)
	n.Invite(flow, upstream, 2-int8(rise))
}

// Invite asks an upstream node to send the flow straight to this one.
// A repair may go through that very node, so none is asked during one, or by altitudes from before it.
func (n *Node) Invite(flow spec.Flow, upstream spec.Addr, growth int8) {
	if n.aodv.IsBroken(flow.Dest) || n.mended.Has(flow.Dest) {
		return
	}
	n.Send(upstream, ChangeRequest{Flow: flow, Growth: growth}, 1)
}

func (n *Node) receiveChangeRequest(request ChangeRequest, frame spec.Frame) {
	route := n.aodv.ActiveRoute(request.Flow.Dest)
	if route == nil || route.NextHop == frame.Sender || !n.IsStrong(frame) {
		return
	}
	guard := n.handovers.At(request.Flow.Dest)
	changeRequested.Fire(guard, frame.Sender, request.Growth)
}

func (n *Node) changeNextHop(guard *handover, nextHop spec.Addr, growth int8) {
	n.aodv.Redirect(guard.Key, nextHop, int(growth))
	guard.TimeoutIn(n.Params.LockTime)
}
