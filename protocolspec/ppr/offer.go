package ppr

import spec "github.com/hopsmith/hopsmith/protocolspec"

type offerKey struct {
	flow      spec.Flow
	initiator spec.Addr
}

// offer is a redirector's side.
type offer struct {
	spec.Life[offerKey]
	// downstream is 0 if this node is on the route, and keeps its own next hop.
	downstream spec.Addr
	bypassed   uint8
}

// The states of an offer.
const (
	silent spec.State = iota
	delaying
	offered
)

// The events of an offer.
var (
	couldHelp   spec.Event[func(help *offer, downstream spec.Addr, bypassed uint8, delay spec.Duration)]
	chosen      spec.Event[func(help *offer)]
	otherChosen spec.Event[func(help *offer)]
)

// Offer prevents a storm of replies.
var Offer = spec.Machine[Node, offer]{
	{From: silent, On: couldHelp, To: delaying, Do: (*Node).delayReply},
	{From: delaying, On: otherChosen, To: silent},
	{From: delaying, On: spec.Timeout, To: offered, Do: (*Node).reply},
	{From: offered, On: chosen, To: silent, Do: (*Node).joinRoute},
	{From: offered, On: spec.Timeout, To: silent},
}

func (n *Node) receiveRequest(request Request, frame spec.Frame) {
	initiator := n.overhear.Find(request.Flow, frame.Sender)
	if initiator == nil || request.Flow.Source == n.Self() {
		return
	}
	own := n.overhear.Find(request.Flow, n.Self())
	last := n.overhear.Last(request.Flow)
	route := n.aodv.ActiveRoute(request.Flow.Dest)
	key := offerKey{flow: request.Flow, initiator: frame.Sender}
	switch {
	case own == nil && n.Relays() && request.Flow.Dest != n.Self() && last.TTL < initiator.TTL:
		n.offerHelp(key, last.Node, initiator.TTL-last.TTL, frame.Signal, last.Signal)
	case own != nil && own.TTL < initiator.TTL && (route != nil || request.Flow.Dest == n.Self()):
		// The old next hop, or a node after it, hears the initiator after all (Figure 3).
		n.offerHelp(key, 0, initiator.TTL-own.TTL+1, frame.Signal, frame.Signal)
	}
}

// offerHelp is equation 1.
func (n *Node) offerHelp(key offerKey, downstream spec.Addr, bypassed uint8, fromInitiator, fromDownstream spec.DBm) {
	delay := n.Params.ReplyUnit * spec.Duration(n.Params.MaxBypass-min(bypassed, n.Params.MaxBypass))
	for _, signal := range []spec.DBm{fromInitiator, fromDownstream} {
		share := n.ranging.LengthAt(signal) / n.ranging.Params.ReferenceDistance
		part := n.RandomDelay(spec.Duration(float64(n.Params.ReplyUnit) * float64(share)))
		delay += part
	}
	help := n.offers.At(key)
	couldHelp.Fire(help, downstream, bypassed, delay)
}

func (n *Node) delayReply(help *offer, downstream spec.Addr, bypassed uint8, delay spec.Duration) {
	help.downstream = downstream
	help.bypassed = bypassed
	help.TimeoutIn(delay)
}

func (n *Node) reply(help *offer) {
	n.Send(help.Key.initiator, Reply{Flow: help.Key.flow, Bypassed: help.bypassed}, 1)
	help.TimeoutIn(n.Params.ProbeWait)
}

func (n *Node) receiveAck(ack Ack, frame spec.Frame) {
	if help := n.offers.Find(offerKey{flow: ack.Flow, initiator: frame.Sender}); help != nil {
		chosen.Fire(help)
	}
}

func (n *Node) overhearAck(ack Ack, frame spec.Frame) {
	if help := n.offers.Find(offerKey{flow: ack.Flow, initiator: frame.Sender}); help != nil {
		otherChosen.Fire(help)
	}
}

func (n *Node) joinRoute(help *offer) {
	if help.downstream != 0 {
		n.aodv.Bridge(help.Key.flow.Dest, help.Key.initiator, help.downstream, 0)
	}
}
