#ifndef HOPSMITH_ATTRIBUTES_H
#define HOPSMITH_ATTRIBUTES_H

#include "hopsmith-routing-protocol.h"

namespace ns3::hopsmith
{

/// Gives a type an attribute for each parameter of a protocol.
TypeId AddAttributes(TypeId tid, const rt::Protocol& protocol);

/// Registers a generated subclass of RoutingProtocol.
template <typename Routing>
TypeId
Register(const char* name, const rt::Protocol& protocol)
{
    // The true parent comes last, so that a parameter may hide one of its attributes.
    return AddAttributes(TypeId(name).SetParent<Ipv4RoutingProtocol>(), protocol)
        .SetParent<RoutingProtocol>()
        .SetGroupName("Hopsmith")
        .template AddConstructor<Routing>();
}

} // namespace ns3::hopsmith

#endif // HOPSMITH_ATTRIBUTES_H
