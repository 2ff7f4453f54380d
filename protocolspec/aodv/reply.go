package aodv

import spec "github.com/hopsmith/hopsmith/protocolspec"

// delayedReply brings back a reply that a layer has put off.
var delayedReply spec.Timer[HeardReply]

func (n *Node) receiveReply(reply Reply, frame spec.Frame) {
	if frame.Receiver == spec.Everyone {
		n.receiveHello(reply, frame)
		return
	}
	n.heardFrom(frame.Sender)
	if reply.AckRequired {
		n.Send(frame.Sender, ReplyAck{}, 1)
	}
	switch heard := ReplyArrived.Call(HeardReply{Reply: reply, Frame: frame}); {
	case heard.IsRefused:
	case heard.Delay > 0:
		delayedReply.Start(heard.Delay, heard)
	default:
		n.takeReply(heard.Reply, heard.Frame)
	}
}

func (n *Node) resumeReply(heard HeardReply) { n.takeReply(heard.Reply, heard.Frame) }

// takeReply is §6.7.
func (n *Node) takeReply(reply Reply, frame spec.Frame) {
	if reply.Dest == n.Self() {
		return
	}
	lifetime := spec.Duration(reply.LifetimeMs) * spec.Millisecond
	path := Path{NextHop: frame.Sender, Hops: reply.Hops + 1, Lifetime: lifetime}
	route, isNews := n.learn(reply.Dest, reply.DestSeq, path, reply.Extensions)
	n.LearnNeighbor(frame.Sender)
	if route == nil {
		return
	}
	// The reply goes on even if it taught this node nothing: its origin still waits.
	// It then spends its TTL, or a loop of reverse routes would pass it round for ever.
	if isNews {
		n.relayReply(route, reply.Origin, n.Params.NetDiameter)
	} else if frame.TTL > 1 {
		n.relayReply(route, reply.Origin, frame.TTL-1)
	}
	n.releaseHeld(reply.Dest)
}

func (n *Node) relayReply(route *Route, origin spec.Addr, ttl uint8) {
	back := n.ActiveRoute(origin)
	if back == nil || !route.Vouched || back.NextHop == route.NextHop {
		return
	}
	AddPrecursor(route, back.NextHop)
	if hop := n.ActiveRoute(route.NextHop); hop != nil {
		AddPrecursor(hop, back.NextHop)
	}
	prolong(back, n.Params.ActiveRouteTimeout)
	n.sendReply(advertise(route, origin), back.NextHop, ttl)
}

// advertise describes a route for the node that asked for it.
func advertise(route *Route, origin spec.Addr) Reply {
	return Reply{
		Hops:       route.Hops,
		Dest:       route.Key,
		DestSeq:    route.Seq,
		Origin:     origin,
		LifetimeMs: milliseconds(route.TimeLeft()),
		Extensions: route.Extensions,
	}
}

func milliseconds(span spec.Duration) uint32 { return uint32(span / spec.Millisecond) }

// SendReply sends a reply to a neighbour.
func (n *Node) SendReply(reply Reply, nextHop spec.Addr) {
	n.sendReply(reply, nextHop, n.Params.NetDiameter)
}

func (n *Node) sendReply(reply Reply, nextHop spec.Addr, ttl uint8) {
	reply.AckRequired = n.Params.AcknowledgeReplies
	reply = ReplyLeaving.Call(reply, nextHop)
	n.Send(nextHop, reply, ttl)
	if reply.AckRequired {
		link := n.replyLinks.At(nextHop)
		replySent.Fire(link)
	}
}

// replyLink finds out whether a link works in the direction of replies (§6.8).
// Its key is the neighbour.
type replyLink struct {
	spec.Life[spec.Addr]
}

// The states of a replyLink.
const (
	trusted spec.State = iota
	awaitingAck
	// blacklisted has the neighbour's requests ignored.
	blacklisted
)

// The events of a replyLink.
var (
	replySent spec.Event[func(link *replyLink)]
	ackHeard  spec.Event[func(link *replyLink)]
)

// ReplyLink guards against one-way links, if AcknowledgeReplies is set.
var ReplyLink = spec.Machine[Node, replyLink]{
	{From: trusted, On: replySent, To: awaitingAck, Do: (*Node).awaitAck},
	{From: awaitingAck, On: ackHeard, To: trusted},
	{From: awaitingAck, On: spec.Timeout, To: blacklisted, Do: (*Node).blacklist},
	{From: blacklisted, On: spec.Timeout, To: trusted},
}

func (n *Node) awaitAck(link *replyLink) { link.TimeoutIn(n.nextHopWait()) }

func (n *Node) blacklist(link *replyLink) { link.TimeoutIn(n.blacklistTimeout()) }

func (n *Node) receiveReplyAck(_ ReplyAck, frame spec.Frame) {
	n.heardFrom(frame.Sender)
	if link := n.replyLinks.Find(frame.Sender); link != nil {
		ackHeard.Fire(link)
	}
}

func (n *Node) isBlacklisted(addr spec.Addr) bool {
	link := n.replyLinks.Find(addr)
	return link != nil && link.State == blacklisted
}
