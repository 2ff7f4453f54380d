package recovery

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
)

// Reply comes from the old next hop or the destination, directly or through one relay.
type Reply struct {
	spec.Message `type:"28" name:"LRREP"`
	Origin       spec.Addr
	Dest         spec.Addr
	// Replier is the node that answered the request.
	Replier spec.Addr
	// Hops is how far the sender is from the destination.
	Hops uint8
	// DestSeq and UnknownSeq are the request's.
	DestSeq    spec.Seq
	UnknownSeq bool
	// ToNextHop says that the replier's route leads through the relay that it answers.
	ToNextHop bool
	_         uint8 `bits:"6"`
}

func (n *Node) receiveReply(reply Reply, frame spec.Frame) {
	try := n.attempts.Find(reply.Dest)
	switch {
	case reply.Origin != n.Self():
		n.relayReply(reply, frame.Sender)
	case try == nil || try.destSeq != reply.DestSeq || isOvertaken(reply, n.aodv.ActiveRoute(reply.Dest)):
		// It is about an earlier break, or AODV has found a route meanwhile.
	case n.aodv.IsBroken(reply.Dest):
		n.aodv.Splice(reply.Dest, frame.Sender, reply.Hops+1)
	case reply.Replier == reply.Dest:
		destAnswered.Fire(try, frame.Sender, reply.Hops+1)
	}
	n.aodv.LearnNeighbor(frame.Sender)
}

// isOvertaken reports whether a route came with a number from after the break. AODV would not give that up for the reply.
func isOvertaken(reply Reply, route *aodv.Route) bool {
	return route != nil && route.Vouched && (reply.UnknownSeq || !reply.DestSeq.After(route.Seq))
}

func (n *Node) follow(try *attempt, relay spec.Addr, hops uint8) { n.aodv.Splice(try.Key, relay, hops) }

// relayReply keeps a route of its own that is newer, or as short: this node may be further along the very route.
func (n *Node) relayReply(reply Reply, replier spec.Addr) {
	mayLeadBack := reply.ToNextHop || n.aodv.IsBroken(reply.Dest) && replier != reply.Dest
	route := n.aodv.ActiveRoute(reply.Dest)
	hasOwn := route != nil && route.NextHop != reply.Origin
	switch {
	case hasOwn && (mayLeadBack || route.Hops <= reply.Hops+1 || isOvertaken(reply, route)):
	case mayLeadBack:
		return
	default:
		n.aodv.Bridge(reply.Dest, reply.Origin, replier, reply.Hops)
	}
	route = n.aodv.ActiveRoute(reply.Dest)
	if !reply.UnknownSeq {
		refuseOlder(route, reply.DestSeq)
	}
	reply.Hops = route.Hops
	n.Send(reply.Origin, reply, 1)
}

// refuseOlder keeps a relay from taking an offer of the nodes upstream, whose routes now lead through it.
// The number did not come from the destination, so the route answers no request.
func refuseOlder(route *aodv.Route, seq spec.Seq) {
	if !route.SeqKnown || seq.After(route.Seq) {
		route.Seq = seq
		route.SeqKnown = true
		route.Vouched = false
	}
}
