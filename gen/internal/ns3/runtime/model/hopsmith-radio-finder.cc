#include "hopsmith-radio-finder.h"

#include "hopsmith-wifi-link.h"

#include "ns3/node.h"

#include <set>

namespace ns3::hopsmith
{

namespace
{

/// The finders whose nodes have a radio. A node without one is a wired host only if others have.
std::set<const RadioFinder*> g_equipped;

bool
IsAdHoc(Ptr<NetDevice> device)
{
    return device->GetObject<Link>() || WifiKindOf(device) == WifiKind::AdHoc;
}

} // namespace

Ptr<Link>
LinkOf(Ptr<NetDevice> device)
{
    Ptr<Link> link = device->GetObject<Link>();
    if (!link)
    {
        link = MakeWifiLink(device);
        device->AggregateObject(link);
    }
    return link;
}

RadioFinder::RadioFinder(std::string protocol, Ptr<Ipv4> ipv4)
    : m_protocol(std::move(protocol)),
      m_ipv4(ipv4)
{
}

RadioFinder::~RadioFinder()
{
    g_equipped.erase(this);
}

std::vector<uint32_t>
RadioFinder::Candidates(Wish wish) const
{
    std::vector<uint32_t> adHoc;
    std::vector<uint32_t> otherWifi;
    for (uint32_t i = kLoopbackInterface + 1; i < m_ipv4->GetNInterfaces(); i++)
    {
        if (wish.interface != 0 && i != wish.interface)
        {
            continue;
        }
        const Ptr<NetDevice> device = m_ipv4->GetNetDevice(i);
        if (IsAdHoc(device))
        {
            adHoc.push_back(i);
        }
        else if (WifiKindOf(device) == WifiKind::Infrastructure)
        {
            otherWifi.push_back(i);
        }
    }
    // A station or an access point is left to the node's other protocols, if it has any.
    return adHoc.empty() && (wish.isAlone || wish.interface != 0) ? otherWifi : adHoc;
}

bool
RadioFinder::IsUsable(uint32_t interface) const
{
    return m_ipv4->IsUp(interface) && m_ipv4->GetNAddresses(interface) > 0;
}

std::optional<Radio>
RadioFinder::Find(Wish wish)
{
    const Ptr<Node> node = m_ipv4->GetObject<Node>();
    for (uint32_t i = 0; i < node->GetNDevices(); i++)
    {
        if (IsAdHoc(node->GetDevice(i)))
        {
            g_equipped.insert(this);
        }
    }
    for (const uint32_t interface : Candidates(wish))
    {
        if (IsUsable(interface))
        {
            return Radio{interface,
                         m_ipv4->GetAddress(interface, 0),
                         m_ipv4->GetNetDevice(interface)};
        }
    }
    return std::nullopt;
}

std::string
RadioFinder::Describe(uint32_t interface) const
{
    return "interface " + std::to_string(interface) + " of node " +
           std::to_string(m_ipv4->GetObject<Node>()->GetId());
}

void
RadioFinder::Check(Wish wish) const
{
    const std::vector<uint32_t> candidates = Candidates(wish);
    const uint32_t interfaces = m_ipv4->GetNInterfaces();
    if (candidates.empty() && interfaces > kLoopbackInterface + 1)
    {
        NS_ABORT_MSG_IF(wish.interface >= interfaces,
                        "The attribute Interface names " << Describe(wish.interface)
                                                         << ", which does not exist");
        const uint32_t other = std::max(wish.interface, kLoopbackInterface + 1);
        const Ptr<NetDevice> device = m_ipv4->GetNetDevice(other);
        const bool isWifi = WifiKindOf(device) == WifiKind::Infrastructure;
        const bool isWiredHost = !wish.isAlone && !g_equipped.empty();
        const bool awaitsAddress = g_equipped.count(this) > 0;
        NS_ABORT_MSG_UNLESS(
            wish.interface == 0 && (isWiredHost || awaitsAddress),
            m_protocol << " needs a WifiNetDevice, for link failures and signal strength; "
                       << (isWifi ? "in a list its MAC must be AdhocWifiMac or OcbWifiMac"
                                  : device->GetInstanceTypeId().GetName() + " is not one")
                       << " (" << Describe(other)
                       << "). A node outside the ad hoc network needs another routing protocol");
    }
    std::optional<uint32_t> radio;
    for (const uint32_t interface : candidates)
    {
        if (!IsUsable(interface))
        {
            continue;
        }
        NS_ABORT_MSG_IF(radio,
                        m_protocol << " routes on one radio, and " << Describe(interface)
                                   << " is a second radio beside interface " << *radio
                                   << ". Choose one with the attribute Interface");
        NS_ABORT_MSG_IF(m_ipv4->GetNAddresses(interface) > 1,
                        m_protocol << " supports one address on the radio, and "
                                   << Describe(interface) << " has more");
        radio = interface;
    }
}

} // namespace ns3::hopsmith
