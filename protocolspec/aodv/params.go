package aodv

import spec "github.com/hopsmith/hopsmith/protocolspec"

// Params are the settings of §10, and the choices that the RFC leaves open.
type Params struct {
	// ActiveRouteTimeout is how long a route stays active after its last use.
	ActiveRouteTimeout spec.Duration `default:"3s" min:"1ms"`
	// NodeTraversalTime is a cautious estimate of the time for one hop.
	NodeTraversalTime spec.Duration `default:"40ms" min:"1us"`
	// NetDiameter is the most hops between two nodes.
	NetDiameter uint8 `default:"35" min:"1"`

	// TTLStart is the TTL of the first ring of a search.
	TTLStart uint8 `default:"1" min:"1"`
	// TTLIncrement is added for each wider ring.
	TTLIncrement uint8 `default:"2" min:"1"`
	// TTLThreshold is the widest ring; the next request crosses the whole network.
	TTLThreshold uint8 `default:"7"`
	// TimeoutBuffer is the number of hops added to a ring's wait, for congestion.
	TimeoutBuffer uint8 `default:"2"`
	// RequestRetries is how often a request to the whole network is repeated.
	RequestRetries uint8 `default:"2" max:"16"`

	// RequestRateLimit is the most requests that a node originates in a second.
	RequestRateLimit uint16 `default:"10" min:"1"`
	// ErrorRateLimit is the most route errors that a node sends in a second.
	ErrorRateLimit uint16 `default:"10" min:"1"`
	// BroadcastJitter bounds the random wait before a request is broadcast.
	BroadcastJitter spec.Duration `default:"10ms"`

	// HoldCapacity is the most packets that wait for routes at one node.
	HoldCapacity uint16 `default:"64" min:"1"`
	// HoldTimeout is the longest that a packet may wait for its route.
	HoldTimeout spec.Duration `default:"30s"`

	// DestinationOnly sets the D flag: only the destination may answer a request.
	DestinationOnly bool `default:"false"`
	// GratuitousReplies sets the G flag: whoever answers also tells the destination.
	GratuitousReplies bool `default:"false"`
	// AcknowledgeReplies sets the A flag, and blacklists neighbours that do not answer it.
	AcknowledgeReplies bool `default:"false"`
	// BlacklistCoversRingSearch lengthens a blacklisting by the rings of a search, as §10 advises.
	BlacklistCoversRingSearch bool `default:"false"`

	// Hellos makes the nodes of active routes announce themselves.
	Hellos bool `default:"false"`
	// HelloInterval is the time between hellos.
	HelloInterval spec.Duration `default:"1s" min:"1ms"`
	// AllowedHelloLoss is how many intervals of silence break a link.
	AllowedHelloLoss uint8 `default:"2" min:"1"`
}

// deleteFactor is the K of §10.
const deleteFactor = 5

func (n *Node) netTraversalTime() spec.Duration {
	return 2 * n.Params.NodeTraversalTime * spec.Duration(n.Params.NetDiameter)
}

// RingTraversalTime is the wait for a reply to a request with this TTL.
func (n *Node) RingTraversalTime(ttl uint8) spec.Duration {
	return 2 * n.Params.NodeTraversalTime * (spec.Duration(ttl) + spec.Duration(n.Params.TimeoutBuffer))
}

func (n *Node) pathDiscoveryTime() spec.Duration { return 2 * n.netTraversalTime() }

func (n *Node) myRouteTimeout() spec.Duration { return 2 * n.Params.ActiveRouteTimeout }

func (n *Node) deletePeriod() spec.Duration {
	return deleteFactor * max(n.Params.ActiveRouteTimeout, n.Params.HelloInterval)
}

func (n *Node) nextHopWait() spec.Duration { return n.Params.NodeTraversalTime + 10*spec.Millisecond }

func (n *Node) blacklistTimeout() spec.Duration {
	attempts := int(n.Params.RequestRetries)
	if n.Params.BlacklistCoversRingSearch && n.Params.TTLStart <= n.Params.TTLThreshold {
		attempts += int((n.Params.TTLThreshold-n.Params.TTLStart)/n.Params.TTLIncrement) + 1
	}
	return spec.Duration(attempts) * n.netTraversalTime()
}

func (n *Node) helloLifetime() spec.Duration {
	return spec.Duration(n.Params.AllowedHelloLoss) * n.Params.HelloInterval
}
