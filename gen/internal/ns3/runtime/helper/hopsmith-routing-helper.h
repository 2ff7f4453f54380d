#ifndef HOPSMITH_ROUTING_HELPER_H
#define HOPSMITH_ROUTING_HELPER_H

#include "ns3/ipv4-routing-helper.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3::hopsmith
{

/// The base of the generated helpers. Give one to InternetStackHelper::SetRoutingHelper.
class RoutingHelper : public Ipv4RoutingHelper
{
  public:
    /// \param routing the type of a generated subclass of RoutingProtocol
    explicit RoutingHelper(TypeId routing);

    RoutingHelper* Copy() const override;
    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override;

    /// Sets an attribute of the protocols that are created from now on.
    void Set(const std::string& name, const AttributeValue& value);

    /// Fixes the random streams of the nodes' protocols, and returns the number used.
    int64_t AssignStreams(NodeContainer nodes, int64_t stream);

  private:
    ObjectFactory m_factory;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_ROUTING_HELPER_H
