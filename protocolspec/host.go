package protocolspec

// Host is all that a node can do or learn. Every layer's Node embeds it.
type Host interface {
	// Self is this node's address.
	Self() Addr
	// Now is the time since the simulation began.
	Now() Duration
	// Relays reports whether this node may carry other nodes' packets.
	Relays() bool
	// Energy is what is left in the battery, to the millijoule, or 0 if there is none.
	Energy() Joules
	// RandomDelay draws uniformly from [0, limit), or gives 0 if limit <= 0.
	RandomDelay(limit Duration) Duration

	// Send queues a control message for one neighbour, or for [Everyone].
	Send(to Addr, message Message, ttl uint8)
	// SendBetween is Send with other IP addresses than those of the two neighbours.
	SendBetween(to Addr, message Message, ttl uint8, ends Flow)
	// Forward queues a data packet for a neighbour, or drops it if its TTL is spent.
	Forward(packet Packet, nextHop Addr)
	// Deliver hands a data packet to this node's application.
	Deliver(packet Packet)
	// Drop gives a data packet up.
	Drop(packet Packet, reason Reason)
	// Reclaim takes back the data packets queued for a neighbour, and discards
	// the messages queued for it.
	Reclaim(neighbor Addr) []Packet

	// Count adds one to a counter of the run's results.
	Count(counter Counter)
	// ReportRoute tells observers where data for dest now goes: to a neighbour,
	// or with 0 nowhere. It has no effect on the network.
	ReportRoute(dest, nextHop Addr)
}

// The host's inputs. The layer that binds an exclusive one owns the packets
// that it brings, and must forward, deliver or drop each of them in the end.
var (
	// Started comes once, before any other input.
	Started Hook[func()]

	// PacketOriginated brings a packet from this node's application.
	PacketOriginated Exclusive[func(packet Packet)]

	// PacketReceived brings a packet that a neighbour sent to this node.
	PacketReceived Exclusive[func(packet Packet, frame Frame)]

	// PacketOverheard shows a packet that a neighbour sent to another node.
	PacketOverheard Hook[func(packet Packet, frame Frame)]

	// MessageHeard shows the frame of any message for this node, before its handler runs.
	MessageHeard Hook[func(frame Frame)]

	// AttemptFailed says that the MAC got no answer from a neighbour for the
	// frame in hand, and how many attempts have now failed in a row.
	AttemptFailed Hook[func(neighbor Addr, attempts uint8)]

	// FrameFailed says that the MAC gave up on a frame. The list holds the
	// frame's packet, or nothing if the frame was a control message.
	FrameFailed Exclusive[func(neighbor Addr, packets []Packet)]
)
