#include "hopsmith-router.h"

#include "hopsmith-warning.h"

#include "ns3/ipv4-route.h"
#include "ns3/node.h"

namespace ns3::hopsmith
{

namespace
{

constexpr uint8_t kIcmp = 1;
constexpr uint8_t kTcp = 6;
constexpr uint8_t kUdp = 17;

bool
Holds(const Ipv4InterfaceAddress& network, Ipv4Address address)
{
    return network.GetMask().IsMatch(network.GetLocal(), address);
}

bool
HasSubnet(const Radio& radio)
{
    return radio.address.GetMask() != Ipv4Mask::GetOnes();
}

} // namespace

Router::Router(const Ipv4RoutingProtocol& owner,
               const rt::Protocol& protocol,
               Ptr<Ipv4> ipv4,
               const Ipv4Address& gateway)
    : m_owner(owner),
      m_protocol(protocol),
      m_ipv4(ipv4),
      m_gateway(gateway),
      m_node(ipv4->GetObject<Node>()->GetId())
{
}

void
Router::CheckAddresses() const
{
    NS_ABORT_MSG_IF(HasGateway() && (!IsInside(m_gateway) || IsForNeighbors(m_gateway)),
                    "Gateway must be the address of a radio in the ad hoc network, and "
                        << m_gateway << " is not one in " << radio->address.GetLocal() << "/"
                        << radio->address.GetMask().GetPrefixLength() << " (node " << m_node
                        << ")");
    for (uint32_t i = kLoopbackInterface + 1; i < m_ipv4->GetNInterfaces(); i++)
    {
        for (uint32_t j = 0; i != radio->interface && j < m_ipv4->GetNAddresses(i); j++)
        {
            const Ipv4Address other = m_ipv4->GetAddress(i, j).GetLocal();
            NS_ABORT_MSG_IF(m_ipv4->IsUp(i) && IsInside(other),
                            "Node " << m_node << " has " << other << " on interface " << i
                                    << ", inside the subnet of its radio, where " << m_protocol.name
                                    << " would search for it. Give each network its own subnet");
        }
    }
}

bool
Router::IsOwn(Ipv4Address address) const
{
    return address.IsLocalhost() || m_ipv4->GetInterfaceForAddress(address) >= 0;
}

bool
Router::IsInside(Ipv4Address address) const
{
    return radio && Holds(radio->address, address);
}

bool
Router::IsForNeighbors(Ipv4Address address) const
{
    return address.IsBroadcast() || address.IsMulticast() ||
           (HasSubnet(*radio) && address == radio->address.GetBroadcast());
}

bool
Router::HasGateway() const
{
    return !m_gateway.IsAny();
}

Ptr<Ipv4Route>
Router::RouteOver(uint32_t interface, Ipv4Address dest) const
{
    const auto route = Create<Ipv4Route>();
    route->SetDestination(dest);
    route->SetSource(m_ipv4->GetAddress(interface, 0).GetLocal());
    route->SetGateway(interface == kLoopbackInterface ? Ipv4Address::GetLoopback() : dest);
    route->SetOutputDevice(m_ipv4->GetNetDevice(interface));
    return route;
}

bool
Router::Prevails(const Sibling& sibling, const Ipv4Route& route, Ipv4Address dest) const
{
    if (!radio)
    {
        return true;
    }
    const bool isOverRadio = route.GetOutputDevice() == radio->device;
    // Static and global routing take the radio's whole subnet to be one hop away.
    if (isOverRadio && route.GetGateway().IsAny() && route.GetDestination() != dest)
    {
        return false;
    }
    if (IsInside(dest) || dest.IsBroadcast())
    {
        return sibling.isAbove && !IsForNeighbors(dest);
    }
    // They take the gateway to be one hop away too.
    if (isOverRadio && HasGateway() && !IsOwn(m_gateway))
    {
        return sibling.isAbove && route.GetGateway() != m_gateway;
    }
    return true;
}

std::optional<Router::Claim>
Router::FindClaim(const Ipv4Header& header, Ptr<NetDevice> device) const
{
    const Ipv4Address dest = header.GetDestination();
    const bool isBoundElsewhere = device && (!radio || device != radio->device);
    // Static routing asserts that a link-local multicast names its device.
    if (device || !dest.IsLocalMulticast())
    {
        for (const Sibling& sibling : SiblingsOf(m_owner, m_ipv4))
        {
            // Asking without a packet, as TCP does, starts no search and leaves no tag.
            Socket::SocketErrno ignored;
            const auto route = sibling.protocol->RouteOutput(nullptr, header, device, ignored);
            if (route && (isBoundElsewhere || Prevails(sibling, *route, dest)))
            {
                return Claim{sibling.protocol, route};
            }
        }
    }
    for (uint32_t i = kLoopbackInterface + 1; i < m_ipv4->GetNInterfaces(); i++)
    {
        if ((radio && i == radio->interface) || !m_ipv4->IsUp(i) || m_ipv4->GetNAddresses(i) == 0 ||
            (device && device != m_ipv4->GetNetDevice(i)))
        {
            continue;
        }
        const bool isAttached = Holds(m_ipv4->GetAddress(i, 0), dest) && !IsInside(dest);
        if (isAttached || (device && (dest.IsBroadcast() || dest.IsMulticast())))
        {
            return Claim{nullptr, RouteOver(i, dest)};
        }
    }
    return std::nullopt;
}

std::optional<Ipv4Address>
Router::ExitFor(Ipv4Address dest) const
{
    if (!radio)
    {
        return std::nullopt;
    }
    if (IsInside(dest) || !HasSubnet(*radio))
    {
        return dest;
    }
    if (!HasGateway())
    {
        Warn("no gateway",
             "node ",
             m_node,
             " has a packet for ",
             dest,
             ", outside its radio's subnet, and neither the attribute Gateway nor another "
             "protocol's route for it. ",
             m_protocol.name,
             " will search the ad hoc network");
        return dest;
    }
    if (IsOwn(m_gateway))
    {
        Warn("gateway without route", "the gateway, node ", m_node, ", has no route to ", dest);
        return std::nullopt;
    }
    return m_gateway;
}

Ptr<Ipv4Route>
Router::Output(Ptr<Packet> packet,
               const Ipv4Header& header,
               Ptr<NetDevice> device,
               Socket::SocketErrno& error)
{
    error = Socket::ERROR_NOTERROR;
    const Ipv4Address dest = header.GetDestination();
    const auto loopBack = [&](Ipv4Address source) {
        const Ptr<Ipv4Route> route = RouteOver(kLoopbackInterface, dest);
        route->SetSource(source);
        return route;
    };
    if (IsOwn(dest))
    {
        return loopBack(dest);
    }
    if (const std::optional<Claim> claim = FindClaim(header, device))
    {
        if (station && claim->route->GetOutputDevice() == radio->device && !IsInside(dest) &&
            station->GetNeighbors().IsDead(claim->route->GetGateway()))
        {
            Warn("distant next hop",
                 "another protocol of node ",
                 m_node,
                 " routes ",
                 dest,
                 " through ",
                 claim->route->GetGateway(),
                 ", which is no neighbour. To reach it over several hops, set the attribute "
                 "Gateway");
        }
        return claim->protocol ? claim->protocol->RouteOutput(packet, header, device, error)
                               : claim->route;
    }
    if (radio && (!device || device == radio->device))
    {
        if (IsForNeighbors(dest))
        {
            return RouteOver(radio->interface, dest);
        }
        if (ExitFor(dest))
        {
            return loopBack(radio->address.GetLocal());
        }
    }
    else if (!radio && !hasHadRadio)
    {
        Warn("no radio", "node ", m_node, " has no ad hoc radio, and no other route to ", dest);
    }
    error = Socket::ERROR_NOROUTETOHOST;
    return nullptr;
}

bool
Router::Input(const Datagram& datagram, Ptr<const NetDevice> device)
{
    const uint32_t interface = m_ipv4->GetInterfaceForDevice(device);
    if (station && interface == radio->interface)
    {
        return station->HearMessage(datagram) || FromRadio(datagram);
    }
    const Ipv4Address dest = datagram.ip.GetDestination();
    if (dest.IsMulticast())
    {
        DeliverGroup(datagram, interface);
        return true;
    }
    if (m_ipv4->IsDestinationAddress(dest, interface) ||
        (interface == kLoopbackInterface && IsOwn(dest)))
    {
        ip.deliver(datagram.payload, datagram.ip, interface);
        return true;
    }
    return Relay(datagram, interface);
}

bool
Router::FromRadio(const Datagram& datagram)
{
    const Ipv4Address dest = datagram.ip.GetDestination();
    if (IsForNeighbors(dest))
    {
        DeliverGroup(datagram, radio->interface);
        return true;
    }
    rt::Packet packet = UnwrapPacket(datagram, m_protocol.transport);
    const Datagram& inner = *packet.datagram;
    const bool hasArrived = packet.flow.dest == radio->address.GetLocal().Get();
    // A protocol would take this probe of traceroute's for a packet that has gone round a loop.
    if (!hasArrived && inner.ip.GetTtl() <= 1 && inner.ip.GetProtocol() == kIcmp)
    {
        return Expire(inner);
    }
    if (!IsInTransit(packet))
    {
        // Another protocol of a neighbour's has sent it here, or has a route for it from here.
        const bool isForeign =
            (packet.header.empty() && station->HasHeader()) || (!IsInside(dest) && HasGateway());
        if (IsOwn(dest) && (isForeign || !hasArrived))
        {
            Leave(packet);
            return true;
        }
        if (!hasArrived && (isForeign || FindClaim(inner.ip, nullptr)))
        {
            return Relay(inner, radio->interface);
        }
    }
    station->HearPacket(std::move(packet));
    return true;
}

void
Router::DeliverGroup(const Datagram& datagram, uint32_t interface)
{
    ip.deliver(datagram.payload, datagram.ip, interface);
    const Ipv4Address dest = datagram.ip.GetDestination();
    const std::vector<Sibling> siblings = SiblingsOf(m_owner, m_ipv4);
    if (IsInside(dest) && siblings.empty() && datagram.ip.GetTtl() > 1)
    {
        Warn("broadcast",
             "an application's broadcast to ",
             dest,
             " travels one hop, and is not flooded. A TTL of 1 silences this");
    }
    if (!dest.IsMulticast() || !m_ipv4->IsForwarding(interface))
    {
        return;
    }
    for (const Sibling& sibling : siblings)
    {
        if (sibling.protocol->RouteInput(datagram.payload,
                                         datagram.ip,
                                         m_ipv4->GetNetDevice(interface),
                                         ip.forward,
                                         ip.multicast,
                                         {},
                                         ip.error))
        {
            return;
        }
    }
}

/// Sends on a packet for another node that is not yet on its way through the ad hoc network.
bool
Router::Relay(const Datagram& datagram, uint32_t interface)
{
    const bool isFromHere = interface == kLoopbackInterface;
    if (!isFromHere && !m_ipv4->IsForwarding(interface))
    {
        return false;
    }
    if (const std::optional<Claim> claim = FindClaim(datagram.ip, nullptr))
    {
        return HandTo(*claim, datagram, interface);
    }
    const Ipv4Address dest = datagram.ip.GetDestination();
    const std::optional<Ipv4Address> exit = station ? ExitFor(dest) : std::nullopt;
    if (!exit || IsForNeighbors(dest))
    {
        return false;
    }
    if (isFromHere)
    {
        station->Originate(datagram, *exit);
        return true;
    }
    if (datagram.ip.GetTtl() <= 1)
    {
        return Expire(datagram);
    }
    Datagram entering = datagram;
    entering.ip.SetTtl(datagram.ip.GetTtl() - 1);
    station->Originate(entering, *exit);
    return true;
}

bool
Router::HandTo(const Claim& claim, const Datagram& datagram, uint32_t interface)
{
    if (!claim.protocol)
    {
        ip.forward(claim.route, datagram.payload, datagram.ip);
        return true;
    }
    return claim.protocol->RouteInput(datagram.payload,
                                      datagram.ip,
                                      m_ipv4->GetNetDevice(interface),
                                      ip.forward,
                                      ip.multicast,
                                      ip.deliver,
                                      ip.error);
}

/// IP's forwarding drops a packet whose TTL is spent, and tells its source.
bool
Router::Expire(const Datagram& datagram)
{
    Ipv4Header spent = datagram.ip;
    spent.SetTtl(1);
    ip.forward(RouteOver(radio->interface, spent.GetDestination()), datagram.payload, spent);
    return true;
}

void
Router::Leave(const rt::Packet& packet)
{
    const auto& [header, payload] = *packet.datagram;
    const Ipv4Address dest = header.GetDestination();
    if (IsOwn(dest))
    {
        const bool wasWrapped = !packet.header.empty() || IsInTransit(packet);
        if (!wasWrapped || header.GetProtocol() == kTcp || header.GetProtocol() == kUdp)
        {
            ip.deliver(payload, header, radio->interface);
            return;
        }
        // Raw sockets, such as ping's, see a packet only as it enters IP, when this one was
        // wrapped.
        m_ipv4->SendWithHeader(payload->Copy(), header, RouteOver(kLoopbackInterface, dest));
        return;
    }
    const bool forwards = m_ipv4->IsForwarding(radio->interface);
    const std::optional<Claim> claim = FindClaim(header, nullptr);
    if (!forwards || !claim || !HandTo(*claim, *packet.datagram, radio->interface))
    {
        Warn("gateway without route",
             "the gateway, node ",
             m_node,
             forwards ? ", has no route to " : ", has IpForward off and drops packets for ",
             dest);
        station->GetSetup().traces.drop(payload, "no-route");
        ip.error(payload, header, Socket::ERROR_NOROUTETOHOST);
    }
}

} // namespace ns3::hopsmith
