#ifndef HOPSMITH_DATAGRAM_H
#define HOPSMITH_DATAGRAM_H

#include "hopsmith-values.h"

#include "ns3/ipv4-header.h"
#include "ns3/packet.h"

#include <optional>

// Converts between IP datagrams and what protocols see.
//
// A control message is a UDP datagram. A data packet goes unchanged if the layers add no header.
// If they do, its IP protocol becomes 253, which RFC 3692 sets aside for experiments, and its
// payload starts with the original protocol (one byte), the header's length (one byte) and the
// header.

namespace ns3::hopsmith
{

struct Datagram
{
    Ipv4Header ip;
    Ptr<const Packet> payload;
};

/// A packet from this node's application, in as many IP fragments as leave room for a header.
std::vector<rt::Packet> ToPackets(const Datagram& datagram, size_t headerSize, uint16_t mtu);

/// A data packet off the air.
rt::Packet UnwrapPacket(const Datagram& datagram);

Datagram WrapPacket(const rt::Packet& packet);

/// The message in a datagram, if it is for this UDP port.
std::optional<rt::Bytes> UnwrapMessage(const Datagram& datagram, uint16_t port);

Datagram WrapMessage(const rt::Bytes& message,
                     Ipv4Address from,
                     Ipv4Address to,
                     uint16_t port,
                     uint8_t ttl);

} // namespace ns3::hopsmith

#endif // HOPSMITH_DATAGRAM_H
