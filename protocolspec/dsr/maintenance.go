package dsr

import spec "github.com/hopsmith/hopsmith/protocolspec"

// frameFailed is §8.3.4: each node that chose the link is told once.
func (n *Node) frameFailed(neighbor spec.Addr, packets []spec.Packet) {
	wasMessage := len(packets) == 0
	queued := n.Reclaim(neighbor)
	packets = append(packets, queued...)
	n.forget(n.Self(), neighbor)

	if n.Params.BlacklistAfterFailedReply && n.blacklist.Find(neighbor) != nil {
		n.distrust(neighbor)
	}
	var told []spec.Addr
	if wasMessage && n.watchesReplies() {
		told = n.failReplies(neighbor)
	}
	for _, packet := range packets {
		option := sourceRoute.Of(packet)
		route, own := unfold(option, packet.Flow)
		broken := Break{Salvage: option.Salvage, From: n.Self(), To: route[0], Unreachable: neighbor}
		if own == 0 {
			n.latestError = []ErrorOption{{Break: broken}}
		} else if !spec.Contains(told, broken.To) {
			told = append(told, broken.To)
			n.sendError(broken, route, own)
		}
		n.salvage(packet, option.Salvage)
	}
}

// sendError reports a break back along a route, on which this node is at position own.
func (n *Node) sendError(broken Break, route []spec.Addr, own int) {
	back := backFrom(route[own], route[:own])
	n.SendBetween(back[1], Error{Break: broken, Via: along(back)}, ttl, spec.Flow{Source: n.Self(), Dest: broken.To})
}

// salvage is §8.3.6. A source starts over instead.
func (n *Node) salvage(packet spec.Packet, earlier uint8) {
	route := n.lookUp(packet.Flow.Dest)
	switch {
	case packet.Flow.Source == n.Self():
		n.originate(packet)
	case len(route) == 0 || earlier >= n.Params.MaxSalvageCount:
		n.Drop(packet, LinkBroken)
	default:
		option := along(route)
		option.Salvage = earlier + 1
		option.Addresses = route[:len(route)-1]
		n.Forward(sourceRoute.With(packet, option), route[1])
	}
}

func (n *Node) learnFromError(message Error, frame spec.Frame) {
	n.forget(message.Break.From, message.Break.Unreachable)
	if back, sender := unfold(message.Via, frame.Ends); sender >= 0 {
		n.learn(back, sender)
	}
}

// receiveError is §8.3.5.
func (n *Node) receiveError(message Error, frame spec.Frame) {
	n.learnFromError(message, frame)
	back, sender := unfold(message.Via, frame.Ends)
	switch {
	case frame.Ends.Dest == n.Self():
		n.latestError = []ErrorOption{{Break: message.Break}}
	case n.isNextRelay(back, sender) && frame.TTL > 1:
		message.Via.SegmentsLeft--
		n.SendBetween(back[sender+2], message, frame.TTL-1, frame.Ends)
	}
}
