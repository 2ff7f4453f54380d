#ifndef HOPSMITH_LIST_ROUTING_H
#define HOPSMITH_LIST_ROUTING_H

#include "hopsmith-catalog.h"

#include "ns3/ipv4-routing-protocol.h"

// What it takes to be a member of an Ipv4ListRouting.

namespace ns3::hopsmith
{

/// RouteInput takes its callbacks by value in older versions of ns-3, and by reference in newer.
template <typename Forward, typename Multicast, typename Deliver, typename Error>
std::tuple<Forward, Multicast, Deliver, Error> CallbacksOf(
    bool (Ipv4RoutingProtocol::*)(Ptr<const Packet>,
                                  const Ipv4Header&,
                                  Ptr<const NetDevice>,
                                  Forward,
                                  Multicast,
                                  Deliver,
                                  Error));

template <size_t N>
using RouteInputCallback =
    std::tuple_element_t<N, decltype(CallbacksOf(&Ipv4RoutingProtocol::RouteInput))>;

/// Another routing protocol of the same node.
struct Sibling
{
    Ptr<Ipv4RoutingProtocol> protocol;
    /// Whether the list asks it before ours.
    bool isAbove;
};

/// In order of priority.
std::vector<Sibling> SiblingsOf(const Ipv4RoutingProtocol& ours, Ptr<Ipv4> ipv4);

/// Stops the run with a message if a sibling would take the protocol's messages for its own.
void CheckSiblings(const rt::Protocol& protocol, const std::vector<Sibling>& siblings);

/**
 * If the node's routing is a list, has IP ask ours before the list, for good.
 *
 * A list delivers whatever is addressed to the node before it asks its members, so ours would see
 * no message and could remove no header. Ours then asks its siblings, in the list's stead. To a
 * script, the node's routing is still an Ipv4ListRouting with the same members.
 */
void LeadList(Ipv4RoutingProtocol& ours, Ptr<Ipv4> ipv4);

} // namespace ns3::hopsmith

#endif // HOPSMITH_LIST_ROUTING_H
