// Package recovery is LocOpt's local recovery, §V of Bilgin and Khan's "Having
// one's cake and eating it too: better routes and lower control traffic for
// AODV": a request of two hops finds one relay to put into a broken link.
package recovery

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
)

// reach is the TTL of a request.
const reach = 2

// Node recovers its own links, and serves its neighbours' requests.
type Node struct {
	spec.Host
	aodv *aodv.Node

	lastID   uint32
	attempts spec.Instances[spec.Addr, attempt]
	seen     spec.Recent[requestKey]
}

type requestKey struct {
	origin spec.Addr
	id     uint32
}

// Request is the paper's route request that also names the old next hop.
type Request struct {
	spec.Message `type:"27" name:"LRREQ"`
	ID           uint32
	Origin       spec.Addr
	Dest         spec.Addr
	OldNextHop   spec.Addr
	OriginSeq    spec.Seq
	// DestSeq is the number that the origin gave the route as it broke, unless UnknownSeq.
	DestSeq    spec.Seq
	UnknownSeq bool
	_          uint8 `bits:"7"`
}

// relayDue delays a relayed request, since all neighbours got it at one instant.
var relayDue spec.Timer[Request]

// attempt is the recovery of one route. Its key is the destination.
type attempt struct {
	spec.Life[spec.Addr]
	oldNextHop spec.Addr
	destSeq    spec.Seq
	seqKnown   bool
}

// The states of an attempt.
const (
	idle spec.State = iota
	firstTry
	secondTry
	// patched has a route again, and would still rather have the destination's reply.
	patched
)

// The events of an attempt.
var (
	broken       spec.Event[func(try *attempt, route *aodv.Route)]
	mended       spec.Event[func(try *attempt)]
	destAnswered spec.Event[func(try *attempt, relay spec.Addr, hops uint8)]
)

// Recovery tries twice, and then sends a route error.
var Recovery = spec.Machine[Node, attempt]{
	{From: idle, On: broken, To: firstTry, Do: (*Node).begin},
	{From: firstTry, On: mended, To: patched, Do: (*Node).await},
	{From: firstTry, On: spec.Timeout, To: secondTry, Do: (*Node).ask},
	{From: secondTry, On: mended, To: patched, Do: (*Node).await},
	{From: secondTry, On: spec.Timeout, To: idle, Do: (*Node).giveUp},
	{From: patched, On: destAnswered, To: idle, Do: (*Node).follow},
	{From: patched, On: broken, To: firstTry, Do: (*Node).begin},
	{From: patched, On: spec.Timeout, To: idle},
}

// Layer repairs every break that no layer below has taken on. It overhears nothing.
var Layer = spec.Layer[Node](
	Recovery,
	spec.On(spec.Started, (*Node).start),
	spec.On(aodv.RepairOffered, (*Node).takeRepair),
	spec.On(aodv.Mended, (*Node).noteMended),
	spec.On(relayDue, (*Node).relayRequest),
	spec.OnMessage((*Node).receiveRequest),
	spec.OnMessage((*Node).receiveReply),
)

func (n *Node) start() { n.aodv.OfferWholeLinks() }

func (n *Node) takeRepair(route *aodv.Route, _ spec.Flow) bool {
	try := n.attempts.At(route.Key)
	broken.Fire(try, route)
	return true
}

func (n *Node) begin(try *attempt, route *aodv.Route) {
	try.oldNextHop = route.LostHop
	try.destSeq = route.Seq
	try.seqKnown = route.SeqKnown
	n.ask(try)
}

func (n *Node) ask(try *attempt) {
	n.lastID++
	seq := n.aodv.NextSeq()
	n.Send(spec.Everyone, Request{
		ID:         n.lastID,
		Origin:     n.Self(),
		Dest:       try.Key,
		OldNextHop: try.oldNextHop,
		OriginSeq:  seq,
		DestSeq:    try.destSeq,
		UnknownSeq: !try.seqKnown,
	}, reach)
	n.await(try)
}

func (n *Node) await(try *attempt) { try.TimeoutIn(n.aodv.RingTraversalTime(reach)) }

func (n *Node) giveUp(try *attempt) { n.aodv.Abandon(try.Key) }

func (n *Node) noteMended(route *aodv.Route, _ spec.Flow, _ uint8) {
	if try := n.attempts.Find(route.Key); try != nil {
		mended.Fire(try)
	}
}

// receiveRequest learns all that AODV does from a request, since the paper's is one.
func (n *Node) receiveRequest(request Request, frame spec.Frame) {
	n.aodv.LearnNeighbor(frame.Sender)
	key := requestKey{origin: request.Origin, id: request.ID}
	if request.Origin == n.Self() || n.seen.Has(key) {
		return
	}
	n.seen.Add(key, n.aodv.RingTraversalTime(reach))
	n.aodv.LearnOrigin(request.Origin, request.OriginSeq, frame.Sender, 1+reach-min(frame.TTL, reach))

	reply := Reply{Origin: request.Origin, Dest: request.Dest, Replier: n.Self(), DestSeq: request.DestSeq, UnknownSeq: request.UnknownSeq}
	route := n.aodv.ActiveRoute(request.Dest)
	switch {
	case request.Dest == n.Self():
		n.Send(frame.Sender, reply, 1)
	case request.OldNextHop == n.Self() && route != nil && route.NextHop != request.Origin:
		reply.Hops = route.Hops
		reply.ToNextHop = route.NextHop == frame.Sender
		n.Send(frame.Sender, reply, 1)
	case frame.TTL > 1 && n.Relays():
		jitter := n.RandomDelay(n.aodv.Params.BroadcastJitter)
		relayDue.Start(jitter, request)
	}
}

func (n *Node) relayRequest(request Request) { n.Send(spec.Everyone, request, 1) }
