// Package localrepair is RFC 3561 §6.12: the node upstream of a break searches
// for the destination itself, if that is near.
package localrepair

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
)

// Params bound the search.
type Params struct {
	// MaxRepairTTL is the most hops to the destination at which a node repairs.
	MaxRepairTTL uint8 `default:"5" max:"100"`
	// LocalAddTTL is how much further than the destination was the request goes.
	LocalAddTTL uint8 `default:"2" max:"100"`
}

// Node holds the repairs in progress.
type Node struct {
	spec.Host
	Params  Params
	aodv    *aodv.Node
	repairs spec.Instances[spec.Addr, repair]
}

// repair is one search. Its key is the destination.
type repair struct {
	spec.Life[spec.Addr]
}

// The states of a repair.
const (
	idle spec.State = iota
	searching
)

// The events of a repair.
var (
	broken spec.Event[func(search *repair, ttl uint8)]
	mended spec.Event[func(search *repair, route *aodv.Route, oldHops uint8)]
)

// Repair sends one request, and a route error if that brings nothing.
var Repair = spec.Machine[Node, repair]{
	{From: idle, On: broken, To: searching, Do: (*Node).ask},
	{From: searching, On: mended, If: (*Node).isLonger, To: idle, Do: (*Node).warn},
	{From: searching, On: mended, To: idle},
	{From: searching, On: spec.Timeout, To: idle, Do: (*Node).giveUp},
}

// Layer leaves a break that is too far from the destination to the layers above.
var Layer = spec.Layer[Node](
	Repair,
	spec.On(aodv.RepairOffered, (*Node).takeRepair),
	spec.On(aodv.Mended, (*Node).noteMended),
)

// takeRepair declines at the source, whose own discovery is the same search.
func (n *Node) takeRepair(route *aodv.Route, flow spec.Flow) bool {
	if flow.Source == n.Self() || route.Hops > n.Params.MaxRepairTTL || !n.aodv.MayRequest() {
		return false
	}
	ttl := route.Hops
	if back := n.aodv.ActiveRoute(flow.Source); back != nil {
		ttl = max(ttl, back.Hops/2)
	}
	search := n.repairs.At(flow.Dest)
	broken.Fire(search, ttl+n.Params.LocalAddTTL)
	return true
}

func (n *Node) ask(search *repair, ttl uint8) {
	n.aodv.Ask(search.Key, ttl)
	search.TimeoutIn(n.aodv.RingTraversalTime(ttl))
}

func (n *Node) noteMended(route *aodv.Route, _ spec.Flow, oldHops uint8) {
	if search := n.repairs.Find(route.Key); search != nil {
		mended.Fire(search, route, oldHops)
	}
}

func (n *Node) isLonger(_ *repair, route *aodv.Route, oldHops uint8) bool {
	return route.Hops > oldHops
}

func (n *Node) warn(_ *repair, route *aodv.Route) { n.aodv.WarnOfDetour(route) }

func (n *Node) giveUp(search *repair) { n.aodv.Abandon(search.Key) }
