package dsr

import spec "github.com/hopsmith/hopsmith/protocolspec"

// discovery is a search for a route (§8.2.1). Its key is the target.
type discovery struct {
	spec.Life[spec.Addr]
	floods uint8
	period spec.Duration
}

// backOff is the wait that a failed discovery had reached (§4.3).
type backOff struct {
	period spec.Duration
}

// The states of a discovery.
const (
	idle spec.State = iota
	askingNeighbors
	askingEveryone
)

// The events of a discovery.
var (
	routeNeeded spec.Event[func(search *discovery)]
	routeFound  spec.Event[func(search *discovery)]
)

// Discovery starts with a request that does not propagate (§3.3.3).
var Discovery = spec.Machine[Node, discovery]{
	{From: idle, On: routeNeeded, To: askingNeighbors, Do: (*Node).askNeighbors},
	{From: askingNeighbors, On: routeFound, To: idle},
	{From: askingNeighbors, On: spec.Timeout, To: askingEveryone, Do: (*Node).askEveryone},
	{From: askingEveryone, On: routeFound, To: idle},
	{From: askingEveryone, On: spec.Timeout, If: (*Node).isWorthRetrying, To: askingEveryone, Do: (*Node).askEveryone},
	{From: askingEveryone, On: spec.Timeout, To: idle, Do: (*Node).giveUp},
}

func (n *Node) askNeighbors(search *discovery) {
	n.Count(spec.Discoveries)
	search.period = n.Params.RequestPeriod
	if earlier := n.backOffs.Find(search.Key); earlier != nil {
		search.period = earlier.period
		n.backOffs.Delete(search.Key)
	}
	n.ask(search, 1, n.Params.NonpropRequestTimeout)
}

func (n *Node) askEveryone(search *discovery) {
	n.ask(search, n.Params.DiscoveryHopLimit, search.period)
	n.latestError = nil
	search.floods++
	search.period = min(2*search.period, n.Params.MaxRequestPeriod)
}

func (n *Node) ask(search *discovery, hopLimit uint8, wait spec.Duration) {
	n.lastRequestID++
	request := Request{ID: n.lastRequestID, Target: search.Key, Errors: n.latestError}
	jitter := n.RandomDelay(n.Params.BroadcastJitter)
	requestDue.Start(jitter, outgoingRequest{request: request, initiator: n.Self(), ttl: hopLimit})
	search.TimeoutIn(jitter + wait)
}

func (n *Node) isWorthRetrying(search *discovery) bool {
	for _, held := range n.waiting {
		if held.packet.Flow.Dest == search.Key && held.expires > n.Now() {
			return search.floods < n.Params.MaxRequestRexmt
		}
	}
	return false
}

func (n *Node) giveUp(search *discovery) {
	if n.Params.BackOffAcrossDiscoveries {
		reached := n.backOffs.At(search.Key)
		reached.period = search.period
	}
	var kept []waitingPacket
	for _, held := range n.waiting {
		if held.packet.Flow.Dest == search.Key {
			n.Drop(held.packet, NotFound)
		} else {
			kept = append(kept, held)
		}
	}
	n.waiting = kept
}
