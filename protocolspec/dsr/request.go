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
	if n.Params.BlacklistAfterFailedReply {
		n.trustIfEchoed(request, frame)
	}
	initiator := frame.Ends.Source
	if initiator == n.Self() || spec.Contains(request.Addresses, n.Self()) || len(request.Addresses)+2 > maxNodes {
		return
	}
	key := requestKey{initiator: initiator, id: request.ID}
	isNew := !n.seenRequests.Has(key)
	if !isNew && request.Target != n.Self() {
		return
	}
	if n.Params.BlacklistAfterFailedReply && request.Target != n.Self() && n.withholds(request, frame) {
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
		n.answer(soFar, own)
	case !n.Relays():
		return
	case len(onward) > 0 && isUsable(initiator, append(soFar[1:own], onward...)):
		n.answer(append(soFar[:own], onward...), own)
	case frame.TTL > 1:
		jitter := n.RandomDelay(n.Params.BroadcastJitter)
		requestDue.Start(jitter, outgoingRequest{request: request, initiator: initiator, ttl: frame.TTL - 1})
	}
}
