#ifndef HOPSMITH_DATAGRAM_H
#define HOPSMITH_DATAGRAM_H

#include "hopsmith-catalog.h"
#include "hopsmith-values.h"

#include "ns3/ipv4-header.h"
#include "ns3/packet.h"

#include <optional>

// Converts between IP datagrams and what protocols see.
//
// A data header, and a message outside UDP, follow a shim of four bytes: the next protocol (59 for
// none), a zero, and their length. The IP protocol is then the transport's own or else 253, which
// RFC 3692 sets aside for experiments. A data packet with no header goes unchanged.
//
// A packet in transit, from or to another network, keeps its IP addresses. In front of all else it
// has a second shim, as IP protocol 254, with the nodes at which it enters and leaves.

namespace ns3::hopsmith
{

struct Datagram
{
    Ipv4Header ip;
    Ptr<const Packet> payload;
};

/// The IP source and destination.
rt::Flow EndsOf(const Ipv4Header& ip);

/// Whether a packet's flow is only a stretch of its way.
bool IsInTransit(const rt::Packet& packet);

/// A packet that sets out along a flow, in as many IP fragments as leave room for a header.
std::vector<rt::Packet> ToPackets(const Datagram& datagram,
                                  rt::Flow flow,
                                  size_t headerSize,
                                  uint16_t mtu);

/// A data packet off the air.
rt::Packet UnwrapPacket(const Datagram& datagram, rt::Transport transport);

Datagram WrapPacket(const rt::Packet& packet, rt::Transport transport);

/// The message in a datagram, if it holds one. A message whose shim is cut short is empty.
std::optional<rt::Bytes> UnwrapMessage(const Datagram& datagram, rt::Transport transport);

Datagram WrapMessage(const rt::Bytes& message, rt::Flow ends, rt::U8 ttl, rt::Transport transport);

} // namespace ns3::hopsmith

#endif // HOPSMITH_DATAGRAM_H
