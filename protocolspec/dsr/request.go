package dsr

import spec "github.com/hopsmith/hopsmith/protocolspec"

// requestKey tells one request from all others (§4.3).
type requestKey struct {
	initiator spec.Addr
	id        uint16
}

// requestMemory is far longer than a request takes to cross a network.
const requestMemory = 30 * spec.Second

type outgoingRequest struct {
	request   Request
	initiator spec.Addr
	ttl       uint8
}

// requestDue delays a request, since all neighbours got it at one instant.
var requestDue spec.Timer[outgoingRequest]

func (n *Node) broadcastRequest(outgoing outgoingRequest) {
	n.SendBetween(spec.Everyone, outgoing.request, outgoing.ttl, spec.Flow{Source: outgoing.initiator, Dest: spec.Everyone})
}

// receiveRequest is §8.2.2 and §8.2.3.
func (n *Node) receiveRequest(request Request, frame spec.Frame) {
	initiator := frame.Ends.Source
	if initiator == n.Self() || spec.Contains(request.Addresses, n.Self()) || len(request.Addresses)+2 > maxNodes {
		return
	}
	key := requestKey{initiator: initiator, id: request.ID}
	isNew := !n.seenRequests.Has(key)
	if !isNew && request.Target != n.Self() {
		return
	}
	n.seenRequests.Add(key, requestMemory)
	for _, option := range request.Errors {
		n.forget(option.Break.From, option.Break.Unreachable)
	}
	request.Addresses = append(request.Addresses, n.Self())
	soFar := append([]spec.Addr{initiator}, request.Addresses...)
	own := len(soFar) - 1
	n.learn(soFar, own-1)
	n.sendWaiting()

	onward := n.lookUp(request.Target)
	switch {
	case request.Target == n.Self():
		// The target answers every copy, so that the initiator has routes in reserve.
		n.reply(soFar, own)
	case !n.Relays():
		return
	case len(onward) > 0 && isUsable(initiator, append(soFar[1:own], onward...)):
		n.reply(append(soFar[:own], onward...), own)
	case frame.TTL > 1:
		jitter := n.RandomDelay(n.Params.BroadcastJitter)
		requestDue.Start(jitter, outgoingRequest{request: request, initiator: initiator, ttl: frame.TTL - 1})
	}
}

// reply sends a route to its first node, back along it from this one, which is at position own (§8.2.4).
func (n *Node) reply(route []spec.Addr, own int) {
	back := backFrom(route[own], route[:own])
	n.SendBetween(back[1], Reply{Addresses: route[1:], Via: along(back)}, ttl, spec.Flow{Source: n.Self(), Dest: route[0]})
}

// learnFromReply takes in the route that a reply carries, which the reply is retracing.
func (n *Node) learnFromReply(reply Reply, frame spec.Frame) {
	back, sender := unfold(reply.Via, frame.Ends)
	route := append([]spec.Addr{frame.Ends.Dest}, reply.Addresses...)
	if sender >= 0 && spec.Contains(route, back[sender]) {
		n.learn(route, indexOf(route, back[sender]))
		n.sendWaiting()
	}
}

func (n *Node) receiveReply(reply Reply, frame spec.Frame) {
	n.learnFromReply(reply, frame)
	if back, sender := unfold(reply.Via, frame.Ends); n.isNextRelay(back, sender) && frame.TTL > 1 {
		reply.Via.SegmentsLeft--
		n.SendBetween(back[sender+2], reply, frame.TTL-1, frame.Ends)
	}
}
