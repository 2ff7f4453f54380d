#include "hopsmith-list-routing.h"

#include "hopsmith-stock.h"

#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-route.h"

#include <algorithm>
#include <typeinfo>

namespace ns3::hopsmith
{

namespace
{

/// Passes packets to one member of a list, and all else to the list.
class LedList : public Ipv4ListRouting
{
  public:
    LedList(Ptr<Ipv4ListRouting> list, Ptr<Ipv4RoutingProtocol> leader)
        : m_list(list),
          m_leader(leader)
    {
    }

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override
    {
        return m_leader->RouteOutput(packet, header, device, error);
    }

    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    RouteInputCallback<0> forward,
                    RouteInputCallback<1> multicast,
                    RouteInputCallback<2> deliver,
                    RouteInputCallback<3> error) override
    {
        return m_leader->RouteInput(packet, header, device, forward, multicast, deliver, error);
    }

    /// The list has had its Ipv4. The leader may have to lead a new list that this one has joined.
    void SetIpv4(Ptr<Ipv4> ipv4) override
    {
        m_leader->SetIpv4(ipv4);
    }

    void AddRoutingProtocol(Ptr<Ipv4RoutingProtocol> protocol, int16_t priority) override
    {
        m_list->AddRoutingProtocol(protocol, priority);
    }

    uint32_t GetNRoutingProtocols() const override
    {
        return m_list->GetNRoutingProtocols();
    }

    Ptr<Ipv4RoutingProtocol> GetRoutingProtocol(uint32_t index, int16_t& priority) const override
    {
        return m_list->GetRoutingProtocol(index, priority);
    }

    void NotifyInterfaceUp(uint32_t interface) override
    {
        m_list->NotifyInterfaceUp(interface);
    }

    void NotifyInterfaceDown(uint32_t interface) override
    {
        m_list->NotifyInterfaceDown(interface);
    }

    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_list->NotifyAddAddress(interface, address);
    }

    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        m_list->NotifyRemoveAddress(interface, address);
    }

    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override
    {
        m_list->PrintRoutingTable(stream, unit);
    }

  private:
    const Ptr<Ipv4ListRouting> m_list;
    const Ptr<Ipv4RoutingProtocol> m_leader;
};

/// Appends a protocol or, if it is a list, its members.
void
Flatten(Ptr<Ipv4RoutingProtocol> protocol, std::vector<Ptr<Ipv4RoutingProtocol>>& members)
{
    const auto list = DynamicCast<Ipv4ListRouting>(protocol);
    if (!list)
    {
        members.push_back(protocol);
        return;
    }
    for (uint32_t i = 0; i < list->GetNRoutingProtocols(); i++)
    {
        int16_t priority = 0;
        Flatten(list->GetRoutingProtocol(i, priority), members);
    }
}

/// The members of the node's list, or none if it has no list with ours in it.
std::vector<Ptr<Ipv4RoutingProtocol>>
ListWith(const Ipv4RoutingProtocol& ours, Ptr<Ipv4> ipv4)
{
    std::vector<Ptr<Ipv4RoutingProtocol>> members;
    if (const auto list = DynamicCast<Ipv4ListRouting>(ipv4->GetRoutingProtocol()))
    {
        Flatten(list, members);
    }
    if (std::find(members.begin(), members.end(), &ours) == members.end())
    {
        members.clear();
    }
    return members;
}

} // namespace

std::vector<Sibling>
SiblingsOf(const Ipv4RoutingProtocol& ours, Ptr<Ipv4> ipv4)
{
    std::vector<Sibling> siblings;
    bool isAbove = true;
    for (const Ptr<Ipv4RoutingProtocol>& member : ListWith(ours, ipv4))
    {
        if (member == &ours)
        {
            isAbove = false;
        }
        else
        {
            siblings.push_back({member, isAbove});
        }
    }
    return siblings;
}

void
CheckSiblings(const rt::Protocol& protocol, const std::vector<Sibling>& siblings)
{
    for (const Sibling& sibling : siblings)
    {
        const TypeId type = sibling.protocol->GetInstanceTypeId();
        NS_ABORT_MSG_IF(type.GetGroupName() == "Hopsmith",
                        "A node can run one of Hopsmith's protocols, and a list has both "
                            << protocol.name << " and " << type.GetName());
        NS_ABORT_MSG_IF(StockPortOf(type) == protocol.transport.port,
                        protocol.name << " and " << type.GetName()
                                      << " are in one list, and both use UDP port "
                                      << protocol.transport.port);
    }
}

void
LeadList(Ipv4RoutingProtocol& ours, Ptr<Ipv4> ipv4)
{
    const auto list = DynamicCast<Ipv4ListRouting>(ipv4->GetRoutingProtocol());
    if (DynamicCast<LedList>(list) || ListWith(ours, ipv4).empty())
    {
        return;
    }
    const Ipv4ListRouting& actual = *list;
    NS_ABORT_MSG_IF(typeid(actual) != typeid(Ipv4ListRouting),
                    "Hopsmith's protocols stand in for the list that they are in, and cannot do so "
                    "for a subclass of Ipv4ListRouting");
    ipv4->SetRoutingProtocol(CreateObject<LedList>(list, &ours));
}

} // namespace ns3::hopsmith
