package aodv

import spec "github.com/hopsmith/hopsmith/protocolspec"

// Route is an entry of the routing table (§6.2). Its key is the destination.
type Route struct {
	spec.Life[spec.Addr]
	NextHop spec.Addr
	Hops    uint8
	// Seq is the newest sequence number of the destination, if SeqKnown.
	Seq      spec.Seq
	SeqKnown bool
	// Vouched says that Seq came with this very path. No other route may
	// answer a request.
	Vouched bool
	// Precursors are the neighbours to tell when the route is lost.
	Precursors []spec.Addr
}

// Path is a way to a destination.
type Path struct {
	NextHop  spec.Addr
	Hops     uint8
	Lifetime spec.Duration
}

// The states of a Route.
const (
	Unknown spec.State = iota
	Active
	// Invalid keeps the sequence number and the hop count for the next search.
	Invalid
)

// The events of a Route.
var (
	pathFound spec.Event[func(route *Route, path Path)]
	pathLost  spec.Event[func(route *Route)]
)

// RouteLife is the life of an entry of the routing table.
var RouteLife = spec.Machine[Node, Route]{
	{From: Unknown, On: pathFound, To: Active, Do: (*Node).follow},
	{From: Active, On: pathFound, To: Active, Do: (*Node).follow},
	{From: Active, On: pathLost, To: Invalid, Do: (*Node).retire},
	{From: Active, On: spec.Timeout, To: Invalid, Do: (*Node).retire},
	{From: Invalid, On: pathFound, To: Active, Do: (*Node).follow},
	{From: Invalid, On: spec.Timeout, To: Unknown},
}

func (n *Node) follow(route *Route, path Path) {
	route.NextHop = path.NextHop
	route.Hops = path.Hops
	prolong(route, path.Lifetime)
}

// retire raises the sequence number (§6.11), so that no node upstream can
// offer the lost route back. A route that expires needs this as much as one
// that breaks.
func (n *Node) retire(route *Route) {
	if route.Vouched {
		route.Seq++
		route.Vouched = false
	}
	route.Precursors = nil
	route.TimeoutIn(n.deletePeriod())
}

// ActiveRoute returns the route that data for dest would take, or nil.
func (n *Node) ActiveRoute(dest spec.Addr) *Route {
	route := n.routes.Find(dest)
	if route == nil || route.State != Active {
		return nil
	}
	return route
}

// Splice sends data for dest through nextHop, on the word of a layer above.
// No sequence number comes with such a path, so it answers no request.
func (n *Node) Splice(dest, nextHop spec.Addr, hops uint8) *Route {
	route := n.routes.At(dest)
	if route.Vouched {
		// Nodes upstream still hold this number. It must not bring them back here.
		route.Seq++
		route.Vouched = false
	}
	pathFound.Fire(route, Path{NextHop: nextHop, Hops: hops, Lifetime: n.Params.ActiveRouteTimeout})
	n.releaseHeld(dest)
	return route
}

// learn weighs a path that a request or a reply offers (§6.2). It returns the
// active route that results, or nil if the offer is stale and there is none.
func (n *Node) learn(dest spec.Addr, seq spec.Seq, path Path) *Route {
	route := n.routes.At(dest)
	if route.SeqKnown && route.Seq.After(seq) {
		return n.ActiveRoute(dest)
	}
	asGood := route.State == Active && route.Vouched && route.Seq == seq && route.Hops <= path.Hops
	if asGood {
		if route.NextHop == path.NextHop {
			prolong(route, path.Lifetime)
		}
		return route
	}
	route.Seq = seq
	route.SeqKnown = true
	route.Vouched = true
	pathFound.Fire(route, path)
	return route
}

// learnNeighbor records the one-hop route to whoever sent a message (§6.5, §6.7).
func (n *Node) learnNeighbor(addr spec.Addr) {
	route := n.routes.At(addr)
	if route.State == Active && route.NextHop == addr {
		prolong(route, n.Params.ActiveRouteTimeout)
		return
	}
	pathFound.Fire(route, Path{NextHop: addr, Hops: 1, Lifetime: n.Params.ActiveRouteTimeout})
	n.releaseHeld(addr)
}

// refresh keeps the route to dest alive if it leads through a neighbour that data just used.
func (n *Node) refresh(dest, through spec.Addr) {
	if route := n.ActiveRoute(dest); route != nil && route.NextHop == through {
		prolong(route, n.Params.ActiveRouteTimeout)
	}
}

func prolong(route *Route, lifetime spec.Duration) {
	if route.TimeLeft() <= lifetime {
		route.TimeoutIn(lifetime)
	}
}

// AddPrecursor has a neighbour told when the route is lost.
func AddPrecursor(route *Route, neighbor spec.Addr) {
	if !spec.Contains(route.Precursors, neighbor) {
		route.Precursors = append(route.Precursors, neighbor)
	}
}
