#include "hopsmith-station.h"

#include "hopsmith-energy.h"

#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::hopsmith
{

NS_LOG_COMPONENT_DEFINE("HopsmithStation");

namespace
{

/// ns-3's own protocols in UDP hear only broadcasts to their subnet.
Ipv4Address
EveryoneFor(const Station::Setup& setup)
{
    const Ipv4InterfaceAddress address = setup.ipv4->GetAddress(setup.interface, 0);
    const bool hasSubnet = address.GetMask() != Ipv4Mask::GetOnes();
    return setup.protocol.transport.port != 0 && hasSubnet ? address.GetBroadcast()
                                                           : Ipv4Address::GetBroadcast();
}

} // namespace

Station::Station(const Setup& setup)
    : m_setup(setup),
      m_device(setup.ipv4->GetNetDevice(setup.interface)),
      m_self(setup.ipv4->GetAddress(setup.interface, 0).GetLocal()),
      m_everyone(EveryoneFor(setup)),
      m_neighbors(
          setup.ipv4->GetObject<Ipv4L3Protocol>()->GetInterface(setup.interface)->GetArpCache()),
      m_core(setup.protocol,
             setup.settings,
             m_self.Get(),
             setup.tap ? *setup.tap : static_cast<rt::Host&>(*this))
{
    if (setup.tap)
    {
        setup.tap->next = this;
    }
    setup.link->onAttemptFailed = [this] { AttemptFailed(); };
    setup.link->onFinished = [this](Link::Outcome outcome) { Finished(outcome); };
}

Station::~Station()
{
    m_wake.Cancel();
    m_setup.link->onAttemptFailed = [] {};
    m_setup.link->onFinished = [](Link::Outcome) {};
}

// The MAC is fed only afterwards, so that the protocol can still reclaim all that it queued.
void
Station::Handle(rt::Input input)
{
    if (m_setup.link->IsOff())
    {
        return;
    }
    input.now = Simulator::Now().GetNanoSeconds();
    if (m_setup.tap)
    {
        m_setup.tap->Input(input);
    }
    try
    {
        m_core.Handle(input);
    }
    catch (const rt::Fault& fault)
    {
        NS_FATAL_ERROR(m_setup.protocol.name << " failed on " << m_self << ": " << fault.what());
    }
    Feed();
}

void
Station::Start(uint64_t seed)
{
    const bool relays = m_setup.ipv4->IsForwarding(m_setup.interface);
    Handle({.kind = rt::Input::Start, .seed = seed, .relays = relays});
}

void
Station::Wake()
{
    Handle({.kind = rt::Input::Wake});
}

void
Station::Originate(const Datagram& datagram)
{
    for (rt::Packet& packet : ToPackets(datagram, m_core.MaxHeaderSize(), m_device->GetMtu()))
    {
        Handle({.kind = rt::Input::Originate, .packet = std::move(packet)});
    }
}

bool
Station::IsMessage(const Datagram& datagram) const
{
    return UnwrapMessage(datagram, m_setup.protocol.transport).has_value();
}

bool
Station::Overhears() const
{
    return m_core.Overhears();
}

void
Station::Print(std::ostream& out)
{
    m_core.Print(out, Simulator::Now().GetNanoSeconds());
}

void
Station::Receive(const Datagram& datagram)
{
    const Link::Arrival& arrival = m_setup.link->arrival;
    const rt::Transport transport = m_setup.protocol.transport;
    std::optional<rt::Bytes> message = UnwrapMessage(datagram, transport);
    // Straight in IP, a message keeps its first source over many hops, and names its senders
    // itself.
    const bool needsSender = transport.ipProtocol == 0;
    if (message && needsSender)
    {
        m_neighbors.Learn(arrival.from, datagram.ip.GetSource());
    }
    const Ipv4Address sender = m_neighbors.Find(arrival.from);
    const Ipv4Address receiver =
        arrival.to == m_device->GetAddress() ? m_self : m_neighbors.Find(arrival.to);
    const bool overheard = receiver != m_self && !receiver.IsBroadcast();
    if (overheard && needsSender && sender.IsAny())
    {
        return;
    }
    const Ipv4Address dest = datagram.ip.GetDestination();
    const rt::Frame frame{
        sender.Get(),
        receiver.Get(),
        {datagram.ip.GetSource().Get(), dest == m_everyone ? rt::kEveryone : dest.Get()},
        datagram.ip.GetTtl(),
        std::round(arrival.signalDbm * 100) / 100};
    if (message)
    {
        Handle({.kind = rt::Input::MessageHeard, .frame = frame, .message = std::move(*message)});
        return;
    }
    if (!overheard)
    {
        m_setup.traces.dataRx(datagram.payload, sender);
    }
    rt::Packet packet = UnwrapPacket(datagram, transport);
    Handle({.kind = rt::Input::PacketHeard, .frame = frame, .packet = std::move(packet)});
}

void
Station::Send(rt::Addr to, const rt::Bytes& message, rt::U8 ttl, rt::Flow ends)
{
    // A neighbour whose address is unknown can still be reached by a broadcast.
    if (to == 0)
    {
        to = ends.dest = rt::kEveryone;
    }
    if (ends.dest == rt::kEveryone)
    {
        ends.dest = m_everyone.Get();
    }
    Enqueue({.to = to, .ends = ends, .ttl = ttl, .message = message});
}

void
Station::Forward(const rt::Packet& packet, rt::Addr nextHop)
{
    Enqueue({.to = nextHop, .packet = packet});
}

void
Station::Deliver(const rt::Packet& packet)
{
    constexpr uint8_t kTcp = 6;
    constexpr uint8_t kUdp = 17;
    const auto& [header, payload] = *packet.datagram;
    if (packet.header.empty() || header.GetProtocol() == kTcp || header.GetProtocol() == kUdp)
    {
        ip.deliver(payload, header, m_setup.interface);
        return;
    }
    // Raw sockets, such as ping's, see a packet only as it enters IP, when this one was wrapped.
    const auto loopback = Create<Ipv4Route>();
    loopback->SetGateway(Ipv4Address::GetLoopback());
    loopback->SetOutputDevice(m_setup.ipv4->GetNetDevice(0));
    m_setup.ipv4->SendWithHeader(payload->Copy(), header, loopback);
}

void
Station::Drop(const rt::Packet& packet, rt::Reason reason)
{
    NS_LOG_DEBUG(m_self << " drops packet " << packet.datagram->payload->GetUid() << ": "
                        << reason);
    m_setup.traces.drop(packet.datagram->payload, std::string(reason));
    if (!ip.error.IsNull())
    {
        ip.error(packet.datagram->payload, packet.datagram->ip, Socket::ERROR_NOROUTETOHOST);
    }
}

std::vector<rt::Packet>
Station::Reclaim(rt::Addr neighbor)
{
    return m_queue.Reclaim(neighbor);
}

int64_t
Station::Millijoules()
{
    return RemainingMillijoules(m_device->GetNode());
}

void
Station::WakeAt(rt::Duration at)
{
    m_wake.Cancel();
    m_wake = Simulator::Schedule(NanoSeconds(at.Get()) - Simulator::Now(), &Station::Wake, this);
}

void
Station::Count(rt::Counter counter)
{
    m_setup.traces.count(std::string(counter));
}

void
Station::ReportRoute(rt::Addr dest, rt::Addr nextHop)
{
    m_setup.traces.routeChange(Ipv4Address(dest.Get()), Ipv4Address(nextHop.Get()));
}

void
Station::Transition(int index)
{
    NS_LOG_LOGIC(m_self << " " << m_setup.protocol.transitions[index]);
    m_setup.traces.transition(m_setup.protocol.transitions[index]);
}

void
Station::Enqueue(Outgoing item)
{
    if (const std::optional<Outgoing> lost = m_queue.Push(std::move(item)))
    {
        Discard(*lost);
    }
}

void
Station::Discard(const Outgoing& item)
{
    if (item.IsData())
    {
        Drop(item.packet, "queue-full");
    }
    else
    {
        Count("messages-lost-to-full-queue");
    }
}

void
Station::Feed()
{
    if (!m_inHand && !m_setup.link->IsOff() && (m_inHand = m_queue.Pop()))
    {
        m_attempts = 0;
        Transmit(*m_inHand);
    }
}

void
Station::Transmit(const Outgoing& item)
{
    const Ipv4Address to(item.to.Get());
    const rt::Transport transport = m_setup.protocol.transport;
    Datagram datagram = item.IsData() ? WrapPacket(item.packet, transport)
                                      : WrapMessage(item.message, item.ends, item.ttl, transport);
    if (item.IsData())
    {
        m_setup.traces.dataTx(datagram.payload, to);
    }
    else
    {
        const std::string& name = m_setup.protocol.messages.at(item.message[0]);
        NS_LOG_INFO(m_self << " sends " << name << " to " << to);
        m_setup.traces.controlTx(datagram.payload, name);
    }
    const auto route = Create<Ipv4Route>();
    route->SetSource(datagram.ip.GetSource());
    route->SetDestination(datagram.ip.GetDestination());
    route->SetGateway(to);
    route->SetOutputDevice(m_device);

    m_setup.link->Follow({datagram.payload, to.IsBroadcast(), item.packet.attenuation.Get()}, [&] {
        if (!item.IsData() || datagram.ip.GetSource() == m_self || ip.forward.IsNull())
        {
            m_setup.ipv4->SendWithHeader(datagram.payload->Copy(), datagram.ip, route);
            return;
        }
        // IP's own forwarding fires the traces that FlowMonitor counts, and lowers the TTL again.
        datagram.ip.SetTtl(datagram.ip.GetTtl() + 1);
        ip.forward(route, datagram.payload, datagram.ip);
    });
}

void
Station::AttemptFailed()
{
    m_attempts++;
    if (m_inHand && m_core.attemptFailed.IsBound())
    {
        const rt::Addr to = m_inHand->to;
        Handle({.kind = rt::Input::AttemptFailure, .neighbor = to, .attempts = m_attempts});
    }
}

void
Station::Finished(Link::Outcome outcome)
{
    const std::optional<Outgoing> item = std::exchange(m_inHand, std::nullopt);
    if (item && (outcome == Link::Outcome::Failed || outcome == Link::Outcome::Unresolved))
    {
        m_neighbors.Forgive(Ipv4Address(item->to.Get()));
        m_setup.traces.linkBreak(Ipv4Address(item->to.Get()));
        Handle({.kind = rt::Input::FrameFailure, .neighbor = item->to, .packet = item->packet});
    }
    else if (item && outcome == Link::Outcome::Congested)
    {
        Discard(*item);
    }
    Feed();
}

} // namespace ns3::hopsmith
