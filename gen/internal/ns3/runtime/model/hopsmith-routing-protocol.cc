#include "hopsmith-routing-protocol.h"

#include "hopsmith-wifi-link.h"

#include "ns3/ipv4-route.h"
#include "ns3/node.h"
#include "ns3/output-stream-wrapper.h"
#include "ns3/simulator.h"
#include "ns3/trace-source-accessor.h"

namespace ns3::hopsmith
{

namespace
{

constexpr uint16_t kIpv4EtherType = 0x0800;
constexpr uint32_t kLoopbackInterface = 0;

/// Reaches a trace source inside a RoutingProtocol's Traces.
template <typename Source>
class TracesAccessor : public TraceSourceAccessor
{
  public:
    TracesAccessor(Traces RoutingProtocol::*traces, Source Traces::*source)
        : m_traces(traces),
          m_source(source)
    {
    }

    bool ConnectWithoutContext(ObjectBase* object, const CallbackBase& callback) const override
    {
        Of(object).ConnectWithoutContext(callback);
        return true;
    }

    bool Connect(ObjectBase* object, std::string path, const CallbackBase& callback) const override
    {
        Of(object).Connect(callback, path);
        return true;
    }

    bool DisconnectWithoutContext(ObjectBase* object, const CallbackBase& callback) const override
    {
        Of(object).DisconnectWithoutContext(callback);
        return true;
    }

    bool Disconnect(ObjectBase* object,
                    std::string path,
                    const CallbackBase& callback) const override
    {
        Of(object).Disconnect(callback, path);
        return true;
    }

  private:
    Source& Of(ObjectBase* object) const
    {
        return dynamic_cast<RoutingProtocol&>(*object).*m_traces.*m_source;
    }

    Traces RoutingProtocol::*m_traces;
    Source Traces::*m_source;
};

} // namespace

NS_OBJECT_ENSURE_REGISTERED(RoutingProtocol);

TypeId
RoutingProtocol::GetTypeId()
{
    const auto source = [](auto Traces::*member) -> Ptr<const TraceSourceAccessor> {
        using Source = std::remove_reference_t<decltype(std::declval<Traces&>().*member)>;
        return Create<TracesAccessor<Source>>(&RoutingProtocol::m_traces, member);
    };
    static TypeId tid =
        TypeId("ns3::hopsmith::RoutingProtocol")
            .SetParent<Ipv4RoutingProtocol>()
            .SetGroupName("Hopsmith")
            .AddTraceSource("ControlTx",
                            "A control message, with its name, goes to the MAC.",
                            source(&Traces::controlTx),
                            "ns3::hopsmith::RoutingProtocol::NamedPacketCallback")
            .AddTraceSource("DataTx",
                            "A data packet goes to the MAC, for a neighbour.",
                            source(&Traces::dataTx),
                            "ns3::hopsmith::RoutingProtocol::PacketNeighborCallback")
            .AddTraceSource("DataRx",
                            "A data packet arrives from a neighbour.",
                            source(&Traces::dataRx),
                            "ns3::hopsmith::RoutingProtocol::PacketNeighborCallback")
            .AddTraceSource("Drop",
                            "A data packet is dropped, for the named reason.",
                            source(&Traces::drop),
                            "ns3::hopsmith::RoutingProtocol::NamedPacketCallback")
            .AddTraceSource("LinkBreak",
                            "The MAC gives up on a frame for a neighbour.",
                            source(&Traces::linkBreak),
                            "ns3::hopsmith::RoutingProtocol::NeighborCallback")
            .AddTraceSource("RouteChange",
                            "Data for a destination now goes to this neighbour, or to 0.0.0.0.",
                            source(&Traces::routeChange),
                            "ns3::hopsmith::RoutingProtocol::RouteCallback")
            .AddTraceSource("Transition",
                            "A state machine takes the named transition.",
                            source(&Traces::transition),
                            "ns3::hopsmith::RoutingProtocol::NameCallback")
            .AddTraceSource("Count",
                            "The named counter goes up by one.",
                            source(&Traces::count),
                            "ns3::hopsmith::RoutingProtocol::NameCallback");
    return tid;
}

RoutingProtocol::RoutingProtocol(const rt::Protocol& protocol)
    : m_protocol(protocol),
      m_random(CreateObject<UniformRandomVariable>())
{
}

int64_t
RoutingProtocol::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
RoutingProtocol::SetSeed(uint64_t seed)
{
    m_seed = seed;
}

void
RoutingProtocol::SetTap(std::unique_ptr<Tap> tap)
{
    m_tap = std::move(tap);
}

void
RoutingProtocol::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_ipv4 = ipv4;
}

void
RoutingProtocol::DoInitialize()
{
    m_initialized = true;
    Reconcile();
    Ipv4RoutingProtocol::DoInitialize();
}

void
RoutingProtocol::DoDispose()
{
    m_initialized = false;
    m_station.reset();
    m_tap.reset();
    m_ipv4 = nullptr;
    Ipv4RoutingProtocol::DoDispose();
}

void
RoutingProtocol::NotifyInterfaceUp(uint32_t)
{
    Reconcile();
}

void
RoutingProtocol::NotifyInterfaceDown(uint32_t)
{
    Reconcile();
}

void
RoutingProtocol::NotifyAddAddress(uint32_t, Ipv4InterfaceAddress)
{
    Reconcile();
}

void
RoutingProtocol::NotifyRemoveAddress(uint32_t, Ipv4InterfaceAddress)
{
    Reconcile();
}

std::optional<uint32_t>
RoutingProtocol::FindRadio() const
{
    std::optional<uint32_t> radio;
    for (uint32_t i = kLoopbackInterface + 1; i < m_ipv4->GetNInterfaces(); i++)
    {
        if (m_ipv4->IsUp(i) && m_ipv4->GetNAddresses(i) > 0)
        {
            NS_ABORT_MSG_IF(radio || m_ipv4->GetNAddresses(i) > 1,
                            m_protocol.name << " supports one interface with one address; node "
                                            << m_ipv4->GetObject<Node>()->GetId() << " has more");
            radio = i;
        }
    }
    return radio;
}

Ptr<Link>
RoutingProtocol::LinkOf(Ptr<NetDevice> device)
{
    Ptr<Link> link = device->GetObject<Link>();
    if (!link)
    {
        link = MakeWifiLink(device);
        NS_ABORT_MSG_UNLESS(link,
                            m_protocol.name
                                << " needs a WifiNetDevice, for link failures and signal strength; "
                                << device->GetInstanceTypeId().GetName() << " is not one");
        device->AggregateObject(link);
    }
    return link;
}

void
RoutingProtocol::Reconcile()
{
    if (!m_initialized)
    {
        return;
    }
    const std::optional<uint32_t> radio = FindRadio();
    if (m_station && radio && *radio == m_interface &&
        m_ipv4->GetAddress(*radio, 0).GetLocal() == m_address.GetLocal())
    {
        return;
    }
    m_station.reset();
    if (!radio)
    {
        return;
    }
    m_interface = *radio;
    m_address = m_ipv4->GetAddress(m_interface, 0);
    const Ptr<NetDevice> device = m_ipv4->GetNetDevice(m_interface);
    m_station = std::make_unique<Station>(Station::Setup{m_protocol,
                                                         settings,
                                                         m_ipv4,
                                                         m_interface,
                                                         LinkOf(device),
                                                         m_traces,
                                                         m_tap.get()});
    if (m_station->Overhears() && !m_promiscuous)
    {
        m_promiscuous = true;
        device->GetNode()->RegisterProtocolHandler(MakeCallback(&RoutingProtocol::Overhear, this),
                                                   kIpv4EtherType,
                                                   device,
                                                   true);
    }
    m_station->Start(m_seed ? *m_seed : static_cast<uint64_t>(m_random->GetValue(0, 0x1p63)));
}

bool
RoutingProtocol::IsGroup(Ipv4Address address) const
{
    return address.IsBroadcast() || address.IsMulticast() || address == m_address.GetBroadcast();
}

Ptr<Ipv4Route>
RoutingProtocol::RouteOutput(Ptr<Packet>,
                             const Ipv4Header& header,
                             Ptr<NetDevice>,
                             Socket::SocketErrno& error)
{
    const Ipv4Address dest = header.GetDestination();
    if (!m_station && !dest.IsLocalhost())
    {
        error = Socket::ERROR_NOROUTETOHOST;
        return nullptr;
    }
    error = Socket::ERROR_NOTERROR;
    const auto route = Create<Ipv4Route>();
    route->SetDestination(dest);
    route->SetSource(dest.IsLocalhost() ? dest : m_address.GetLocal());
    route->SetGateway(IsGroup(dest) ? dest : Ipv4Address::GetLoopback());
    route->SetOutputDevice(m_ipv4->GetNetDevice(IsGroup(dest) ? m_interface : kLoopbackInterface));
    return route;
}

bool
RoutingProtocol::RouteInput(Ptr<const Packet> packet,
                            const Ipv4Header& header,
                            Ptr<const NetDevice> device,
                            RouteInputCallback<0> forward,
                            RouteInputCallback<1>,
                            RouteInputCallback<2> deliver,
                            RouteInputCallback<3> error)
{
    const uint32_t interface = m_ipv4->GetInterfaceForDevice(device);
    const Ipv4Address dest = header.GetDestination();
    if (interface == kLoopbackInterface && (dest.IsLocalhost() || dest == m_address.GetLocal()))
    {
        deliver(packet, header, interface);
        return true;
    }
    if (!m_station)
    {
        return false;
    }
    if (m_station->ip.deliver.IsNull())
    {
        m_station->ip = {forward, deliver, error};
    }
    const Datagram datagram{header, packet};
    if (interface == kLoopbackInterface)
    {
        m_station->Originate(datagram);
    }
    else if (!IsGroup(dest) || m_station->IsMessage(datagram))
    {
        m_station->Receive(datagram);
    }
    else
    {
        deliver(packet, header, interface);
    }
    return true;
}

void
RoutingProtocol::Overhear(Ptr<NetDevice>,
                          Ptr<const Packet> packet,
                          uint16_t,
                          const Address&,
                          const Address&,
                          NetDevice::PacketType type)
{
    if (m_station && type == NetDevice::PACKET_OTHERHOST)
    {
        Ipv4Header header;
        const Ptr<Packet> payload = packet->Copy();
        payload->RemoveHeader(header);
        m_station->Receive({header, payload});
    }
}

void
RoutingProtocol::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    std::ostream& out = *stream->GetStream();
    out << "Node: " << m_ipv4->GetObject<Node>()->GetId() << ", Time: " << Simulator::Now().As(unit)
        << ", " << m_protocol.name << "\n";
    if (m_station)
    {
        m_station->Print(out);
    }
    out << "\n";
}

} // namespace ns3::hopsmith
