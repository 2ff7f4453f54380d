// Package apr is RBR's Active Probe Route Redirection, §3 of Liu and Lin: a node
// that hears two nodes three or more hops apart offers to join them.
package apr

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
	"github.com/hopsmith/hopsmith/protocolspec/overhear"
)

// minBypass is the least difference of TTLs at which two hops are a gain.
const minBypass = 3

// Params hold what the paper leaves open.
type Params struct {
	// RecentPast is how long a redirection must be bettered, and a refused node keeps quiet.
	RecentPast spec.Duration `default:"2s"`
}

// Node offers shortcuts, and judges its neighbours' offers.
type Node struct {
	spec.Host
	Params   Params
	aodv     *aodv.Node
	overhear *overhear.Node

	bids      spec.Instances[spec.Flow, bid]
	decisions spec.Instances[spec.Addr, decision]
}

// Request offers its sender as a shortcut from the receiver.
type Request struct {
	spec.Message `type:"25" name:"A-RRREQ"`
	Flow         spec.Flow
	// Bypassed is HC: the hops of the route that the redirector's two replace.
	Bypassed uint8
}

// Reply accepts a Request.
type Reply struct {
	spec.Message `type:"26" name:"A-RRREP"`
	Flow         spec.Flow
}

// bid is the redirector's side. Its key is the flow.
type bid struct {
	spec.Life[spec.Flow]
	downstream spec.Addr
}

// The states of a bid.
const (
	quiet spec.State = iota
	asked
)

// The events of a bid.
var (
	shortcutSeen spec.Event[func(offer *bid, first, later overhear.Sighting)]
	accepted     spec.Event[func(offer *bid, upstream spec.Addr)]
)

// Bid changes the redirector's own route only once the upstream node has agreed (Figure 4).
var Bid = spec.Machine[Node, bid]{
	{From: quiet, On: shortcutSeen, To: asked, Do: (*Node).request},
	{From: asked, On: accepted, To: quiet, Do: (*Node).joinRoute},
	{From: asked, On: spec.Timeout, To: quiet},
}

// decision is the upstream node's side. Its key is the destination.
type decision struct {
	spec.Life[spec.Addr]
	bypassed uint8
}

// The states of a decision.
const (
	open spec.State = iota
	redirected
)

// requested is the event of a decision.
var requested spec.Event[func(last *decision, request Request, redirector spec.Addr)]

// Decision refuses what is no improvement on a recent redirection.
var Decision = spec.Machine[Node, decision]{
	{From: open, On: requested, To: redirected, Do: (*Node).accept},
	{From: redirected, On: requested, If: (*Node).improves, To: redirected, Do: (*Node).accept},
	{From: redirected, On: spec.Timeout, To: open},
}

// Layer acts on what the table hears.
var Layer = spec.Layer[Node](
	Bid, Decision,
	spec.On(overhear.LaterHeard, (*Node).compare),
	spec.OnMessage((*Node).receiveRequest),
	spec.OnMessage((*Node).receiveReply),
)

// compare leaves out the ends of the route, and a node of it that would turn back to one before it.
func (n *Node) compare(flow spec.Flow, first, later overhear.Sighting) {
	if first.TTL-later.TTL < minBypass || !n.Relays() || flow.Source == n.Self() || flow.Dest == n.Self() {
		return
	}
	if own := n.overhear.Find(flow, n.Self()); own == nil || later.TTL < own.TTL {
		offer := n.bids.At(flow)
		shortcutSeen.Fire(offer, first, later)
	}
}

func (n *Node) request(offer *bid, first, later overhear.Sighting) {
	offer.downstream = later.Node
	n.Send(first.Node, Request{Flow: offer.Key, Bypassed: first.TTL - later.TTL}, 1)
	offer.TimeoutIn(n.Params.RecentPast)
}

func (n *Node) receiveRequest(request Request, frame spec.Frame) {
	if n.aodv.ActiveRoute(request.Flow.Dest) != nil {
		last := n.decisions.At(request.Flow.Dest)
		requested.Fire(last, request, frame.Sender)
	}
}

func (n *Node) improves(last *decision, request Request) bool {
	return request.Bypassed > last.bypassed
}

func (n *Node) accept(last *decision, request Request, redirector spec.Addr) {
	n.Send(redirector, Reply{Flow: request.Flow}, 1)
	n.aodv.Redirect(last.Key, redirector, 2-int(request.Bypassed))
	last.bypassed = request.Bypassed
	last.TimeoutIn(n.Params.RecentPast)
}

func (n *Node) receiveReply(reply Reply, frame spec.Frame) {
	if offer := n.bids.Find(reply.Flow); offer != nil {
		accepted.Fire(offer, frame.Sender)
	}
}

func (n *Node) joinRoute(offer *bid, upstream spec.Addr) {
	n.aodv.Bridge(offer.Key.Dest, upstream, offer.downstream, 0)
}
