#include "hopsmith-station.h"

#include "hopsmith-energy.h"
#include "hopsmith-warning.h"

#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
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

/// Straight in IP, a message keeps its first source over many hops, and names its senders itself.
bool
NeedsSenders(const rt::Protocol& protocol)
{
    return protocol.transport.ipProtocol == 0;
}

Vector
PositionOf(const MobilityModel& mobility)
{
    return mobility.GetPosition();
}

} // namespace

Station::Station(const Setup& setup)
    : m_setup(setup),
      m_device(setup.ipv4->GetNetDevice(setup.interface)),
      m_self(setup.ipv4->GetAddress(setup.interface, 0).GetLocal()),
      m_everyone(EveryoneFor(setup)),
      m_neighbors(
          setup.ipv4->GetObject<Ipv4L3Protocol>()->GetInterface(setup.interface)->GetArpCache(),
          m_self),
      m_core(setup.protocol,
             setup.settings,
             m_self.Get(),
             setup.tap ? *setup.tap : static_cast<rt::Host&>(*this)),
      m_outbox(*setup.link, setup.queueSize)
{
    if (setup.tap)
    {
        setup.tap->next = this;
        setup.tap->core = &m_core;
    }
    Link& link = *setup.link;
    link.onAttemptFailed = [this] { Unanswered(m_outbox.Oldest()); };
    link.onFinished = [this](Link::Outcome outcome) { Settle({{m_outbox.Oldest(), outcome}}); };
    link.onUnanswered = [this](Link::Ticket ticket) { Unanswered(ticket); };
    link.onSettled = [this](const std::vector<Link::Result>& results) { Settle(results); };
    link.onReady = [this] { Resume(); };
}

Station::~Station()
{
    Stop();
}

void
Station::Stop()
{
    m_wake.Cancel();
    if (std::exchange(m_stopped, true))
    {
        return;
    }
    Link& link = *m_setup.link;
    link.onAttemptFailed = link.onReady = [] {};
    link.onFinished = [](Link::Outcome) {};
    link.onUnanswered = [](Link::Ticket) {};
    link.onSettled = [](const std::vector<Link::Result>&) {};
}

bool
Station::IsOff() const
{
    return m_setup.link->IsOff() || (m_setup.tap && m_setup.tap->IsAbsent());
}

void
Station::Handle(rt::Input input)
{
    if (IsOff() || !m_deferred.empty())
    {
        Defer(std::move(input));
        Resume();
        return;
    }
    Run(input);
}

// While its radio is off a node does nothing, and afterwards it catches up.
void
Station::Defer(rt::Input input)
{
    // Timers come first, so that no packet takes a route that has expired meanwhile.
    const auto at = input.kind == rt::Input::Wake ? m_deferred.begin() : m_deferred.end();
    m_deferred.insert(at, std::move(input));

    const auto isPacket = [](const rt::Input& each) { return each.kind == rt::Input::Originate; };
    const size_t packets = std::count_if(m_deferred.begin(), m_deferred.end(), isPacket);
    if (packets > m_setup.queueSize)
    {
        const auto oldest = std::find_if(m_deferred.begin(), m_deferred.end(), isPacket);
        const rt::Packet lost = std::move(oldest->packet);
        m_deferred.erase(oldest);
        Drop(lost, kRadioOff);
    }
}

void
Station::Resume()
{
    while (!m_deferred.empty() && !IsOff())
    {
        rt::Input input = std::move(m_deferred.front());
        m_deferred.pop_front();
        Run(input);
    }
    Feed();
}

// The MAC is fed only afterwards, so that the protocol can still reclaim all that it queued.
void
Station::Run(rt::Input& input)
{
    if (m_stopped)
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
Station::Originate(const Datagram& datagram, Ipv4Address to)
{
    const rt::Flow flow{m_self.Get(), to.Get()};
    for (rt::Packet& packet : ToPackets(datagram, flow, m_core.MaxHeaderSize(), m_device->GetMtu()))
    {
        Handle({.kind = rt::Input::Originate, .packet = std::move(packet)});
    }
}

const Station::Setup&
Station::GetSetup() const
{
    return m_setup;
}

const Neighbors&
Station::GetNeighbors() const
{
    return m_neighbors;
}

bool
Station::Overhears() const
{
    return m_core.Overhears();
}

bool
Station::HasHeader() const
{
    return m_core.MaxHeaderSize() > 0;
}

void
Station::Print(std::ostream& out)
{
    m_core.Print(out, Simulator::Now().GetNanoSeconds());
}

/// Returns nothing for a frame that was overheard from a stranger.
std::optional<rt::Frame>
Station::FrameOf(rt::Flow ends, uint8_t ttl)
{
    const Link::Arrival& arrival = m_setup.link->arrival;
    const Ipv4Address sender = m_neighbors.Find(arrival.from);
    const Ipv4Address receiver =
        arrival.to == m_device->GetAddress() ? m_self : m_neighbors.Find(arrival.to);
    const bool overheard = receiver != m_self && !receiver.IsBroadcast();
    if (overheard && NeedsSenders(m_setup.protocol) && sender.IsAny())
    {
        return std::nullopt;
    }
    m_metStranger = m_metStranger || sender.IsAny() || receiver.IsAny();
    if (ends.dest == m_everyone.Get())
    {
        ends.dest = rt::kEveryone;
    }
    const double signal = std::round(arrival.signalDbm * 100) / 100;
    return rt::Frame{sender.Get(), receiver.Get(), ends, ttl, signal};
}

bool
Station::HearMessage(const Datagram& datagram)
{
    std::optional<rt::Bytes> message = UnwrapMessage(datagram, m_setup.protocol.transport);
    if (!message)
    {
        return false;
    }
    if (NeedsSenders(m_setup.protocol))
    {
        m_neighbors.Learn(m_setup.link->arrival.from, datagram.ip.GetSource());
    }
    if (const auto frame = FrameOf(EndsOf(datagram.ip), datagram.ip.GetTtl()))
    {
        Handle({.kind = rt::Input::MessageHeard, .frame = *frame, .message = std::move(*message)});
    }
    return true;
}

void
Station::HearPacket(rt::Packet packet)
{
    const std::optional<rt::Frame> frame = FrameOf(packet.flow, packet.ttl.Get());
    if (!frame)
    {
        return;
    }
    if (frame->receiver == m_self.Get() || frame->receiver == rt::kEveryone)
    {
        m_setup.traces.dataRx(packet.datagram->payload, Ipv4Address(frame->sender.Get()));
    }
    Handle({.kind = rt::Input::PacketHeard, .frame = *frame, .packet = std::move(packet)});
}

// It is no fault here, since the address may have come in a message from any other program.
void
Station::WarnIfUnset(rt::Addr to) const
{
    if (to == 0 && !m_metStranger)
    {
        Warn("address zero",
             m_setup.protocol.name,
             " on ",
             m_self,
             " sends to address 0, which no node has; is an Addr not set?");
    }
}

void
Station::Send(rt::Addr to, const rt::Bytes& message, rt::U8 ttl, rt::Flow ends)
{
    WarnIfUnset(to);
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
    WarnIfUnset(nextHop);
    Enqueue({.to = nextHop, .packet = packet, .tos = packet.datagram->ip.GetTos()});
}

void
Station::Deliver(const rt::Packet& packet)
{
    if (!m_stopped)
    {
        m_setup.deliver(packet);
    }
}

void
Station::Drop(const rt::Packet& packet, rt::Reason reason)
{
    NS_LOG_DEBUG(m_self << " drops packet " << packet.datagram->payload->GetUid() << ": "
                        << reason);
    if (reason == "malformed")
    {
        Warn("foreign header",
             m_self,
             " drops data whose header is not that of ",
             m_setup.protocol.name,
             "; do its neighbours run another protocol?");
    }
    m_setup.traces.drop(packet.datagram->payload, std::string(reason));
    if (!m_setup.ip.error.IsNull())
    {
        const auto& [header, payload] = *packet.datagram;
        m_setup.ip.error(payload, header, Socket::ERROR_NOROUTETOHOST);
    }
}

std::vector<rt::Packet>
Station::Reclaim(rt::Addr neighbor)
{
    return m_outbox.Reclaim(neighbor);
}

int64_t
Station::Millijoules()
{
    return RemainingMillijoules(m_device->GetNode());
}

rt::Milli
Station::Position()
{
    return ReadMobility(m_device->GetNode(), PositionOf);
}

rt::Milli
Station::Velocity()
{
    return ReadMobility(m_device->GetNode(), &MobilityModel::GetVelocity);
}

std::optional<rt::Milli>
Station::Locate(rt::Addr node)
{
    const Ptr<Node> found = m_nodes.Find(Ipv4Address(node.Get()));
    return found ? std::optional(ReadMobility(found, PositionOf)) : std::nullopt;
}

int64_t
Station::QueueLength()
{
    return m_outbox.Waiting();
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
Station::Observe(rt::Measure measure, double value)
{
    m_setup.traces.observe(std::string(measure), value);
}

void
Station::Note(const std::string& line)
{
    NS_LOG_INFO(m_self << " notes " << line);
    m_setup.traces.note(line);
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
Station::TraceLeaving(const Outgoing& item, const Datagram& datagram)
{
    const Ipv4Address to(item.to.Get());
    const rt::Transport transport = m_setup.protocol.transport;
    if (item.IsData())
    {
        m_setup.traces.dataTx(datagram.payload, to);
    }
    else
    {
        const std::string& name = m_setup.protocol.messages.at(transport.TypeOf(item.message));
        NS_LOG_INFO(m_self << " sends " << name << " to " << to);
        m_setup.traces.controlTx(datagram.payload, name);
    }
}

} // namespace ns3::hopsmith
