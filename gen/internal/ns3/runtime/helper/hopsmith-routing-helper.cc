#include "hopsmith-routing-helper.h"

#include "ns3/hopsmith-routing-protocol.h"

namespace ns3::hopsmith
{

namespace
{

std::string
AttributesOf(TypeId type)
{
    std::string names;
    for (size_t i = 0; i < type.GetAttributeN(); i++)
    {
        names += " " + type.GetAttribute(i).name;
    }
    return names;
}

} // namespace

RoutingHelper::RoutingHelper(TypeId routing)
{
    m_factory.SetTypeId(routing);
}

RoutingHelper*
RoutingHelper::Copy() const
{
    return new RoutingHelper(*this);
}

Ptr<Ipv4RoutingProtocol>
RoutingHelper::Create(Ptr<Node> node) const
{
    NS_ABORT_MSG_IF(node->GetObject<RoutingProtocol>(),
                    "A node can run one of Hopsmith's protocols, and node "
                        << node->GetId() << " is given a second");
    const auto routing = m_factory.Create<RoutingProtocol>();
    node->AggregateObject(routing);
    return routing;
}

void
RoutingHelper::Set(const std::string& name, const AttributeValue& value)
{
    const TypeId type = m_factory.GetTypeId();
    if (TypeId::AttributeInformation found; !type.LookupAttributeByName(name, &found))
    {
        NS_FATAL_ERROR(type.GetName() << " has no attribute " << name << ". It has"
                                      << AttributesOf(type) << AttributesOf(type.GetParent()));
    }
    m_factory.Set(name, value);
}

int64_t
RoutingHelper::AssignStreams(NodeContainer nodes, int64_t stream)
{
    int64_t used = 0;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (const auto routing = (*node)->GetObject<RoutingProtocol>())
        {
            used += routing->AssignStreams(stream + used);
        }
    }
    return used;
}

} // namespace ns3::hopsmith
