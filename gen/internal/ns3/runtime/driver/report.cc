#include "report.h"

#include "meter.h"
#include "warden.h"

#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <iostream>
#include <unordered_map>

namespace ns3::hopsmith::driver
{

namespace
{

/// A packet keeps its uid through every copy, so measuring needs no tag.
std::unordered_map<uint64_t, uint32_t> g_packetIds;

/// One for each node, which its routing protocol owns.
std::vector<Warden*> g_wardens;

uint32_t
IdOf(Ptr<const Packet> packet)
{
    return g_packetIds.at(packet->GetUid());
}

int32_t
NodeOf(uint32_t address)
{
    return static_cast<int32_t>(address - kFirstAddress);
}

std::ostream&
operator<<(std::ostream& out, const rt::Bytes& bytes)
{
    for (const uint8_t byte : bytes)
    {
        out << "0123456789abcdef"[byte >> 4] << "0123456789abcdef"[byte & 15];
    }
    return out;
}

std::ostream&
operator<<(std::ostream& out, rt::Addr addr)
{
    return addr == rt::kEveryone ? out << '*' : out << NodeOf(addr.Get());
}

std::ostream&
operator<<(std::ostream& out, rt::Flow flow)
{
    return out << flow.source << ':' << flow.dest;
}

std::ostream&
operator<<(std::ostream& out, const rt::Packet& packet)
{
    return out << IdOf(packet.datagram->payload) << ':' << packet.flow << ':' << packet.size.Get()
               << ':' << +packet.ttl.Get() << ':' << +packet.attenuation.Get() << ':'
               << packet.header;
}

std::ostream&
operator<<(std::ostream& out, const rt::Frame& frame)
{
    return out << frame.sender << ' ' << frame.receiver << ' ' << +frame.ttl.Get() << ' '
               << std::lround(frame.signal.Get() * 100) << ' ' << frame.ends;
}

template <typename... Words>
void
Line(const char* kind, const Words&... words)
{
    std::cout << kind;
    ((std::cout << ' ' << words), ...);
    std::cout << '\n';
}

/// A line whose second word is the time.
template <typename... Words>
void
Event(const char* kind, const Words&... words)
{
    Line(kind, Simulator::Now().GetNanoSeconds(), words...);
}

class Recorder : public Warden
{
  public:
    using Warden::Warden;

    void Input(const rt::Input& in) override
    {
        Warden::Input(in);
        switch (in.kind)
        {
        case rt::Input::Start:
            return Event(">", m_node, "start", in.seed, in.relays ? "true" : "false");
        case rt::Input::Originate:
            return Event(">", m_node, "originate", in.packet);
        case rt::Input::PacketHeard:
            return Event(">", m_node, "packet", in.frame, in.packet);
        case rt::Input::MessageHeard:
            return Event(">", m_node, "message", in.frame, in.message);
        case rt::Input::AttemptFailure:
            return Event(">", m_node, "attempt-failed", in.neighbor, +in.attempts.Get());
        case rt::Input::FrameFailure:
            return in.packet.datagram ? Event(">", m_node, "frame-failed", in.neighbor, in.packet)
                                      : Event(">", m_node, "frame-failed", in.neighbor);
        case rt::Input::Wake:
            return Event(">", m_node, "wake");
        }
    }

    void Send(rt::Addr to, const rt::Bytes& message, rt::U8 ttl, rt::Flow ends) override
    {
        Line("< send", to, +ttl.Get(), ends, message);
        Warden::Send(to, message, ttl, ends);
    }

    int64_t Millijoules() override
    {
        const int64_t left = Warden::Millijoules();
        Line("< energy", left);
        return left;
    }

    void Forward(const rt::Packet& packet, rt::Addr nextHop) override
    {
        Line("< forward", nextHop, packet);
        Warden::Forward(packet, nextHop);
    }

    void Deliver(const rt::Packet& packet) override
    {
        Line("< deliver", packet);
        Warden::Deliver(packet);
    }

    void Drop(const rt::Packet& packet, rt::Reason reason) override
    {
        Line("< drop", reason, packet);
        Warden::Drop(packet, reason);
    }

    std::vector<rt::Packet> Reclaim(rt::Addr neighbor) override
    {
        std::vector<rt::Packet> packets = Warden::Reclaim(neighbor);
        std::cout << "< reclaim " << neighbor;
        for (const rt::Packet& packet : packets)
        {
            std::cout << ' ' << packet;
        }
        std::cout << '\n';
        return packets;
    }

    void WakeAt(rt::Duration at) override
    {
        Line("< wake-at", at.Get());
        Warden::WakeAt(at);
    }

    void Count(rt::Counter counter) override
    {
        Line("< count", counter);
        Warden::Count(counter);
    }

    void ReportRoute(rt::Addr dest, rt::Addr nextHop) override
    {
        nextHop == 0 ? Line("< route", dest) : Line("< route", dest, nextHop);
        Warden::ReportRoute(dest, nextHop);
    }

    void Transition(int index) override
    {
        Line("< transition", index);
        Warden::Transition(index);
    }
};

void
ControlSent(Ptr<const Packet>, const std::string& name)
{
    Event("control", name);
}

void
DataSent(Ptr<const Packet> packet, Ipv4Address nextHop)
{
    if (nextHop.IsBroadcast())
    {
        Event("broadcast", IdOf(packet));
    }
}

void
DataArrived(uint32_t node, Ptr<const Packet> packet, Ipv4Address sender)
{
    Event("arrived", IdOf(packet), NodeOf(sender.Get()), node);
}

void
Dropped(Ptr<const Packet> packet, const std::string& reason)
{
    // Here a radio is off only once its node is drained, which the harness accounts for by itself.
    if (reason != kRadioOff)
    {
        Event("dropped", IdOf(packet), reason);
    }
}

void
LinkBroken(Ipv4Address)
{
    Event("broken");
}

void
Counted(const std::string& counter)
{
    Event("counted", counter);
}

void
TransitionTaken(const std::string& name)
{
    Event("transition", name);
}

} // namespace

void
ReportSent(Ptr<const Packet> packet, uint32_t id)
{
    g_packetIds[packet->GetUid()] = id;
    Event("sent", id);
}

void
ReportDelivered(Ptr<const Packet> packet)
{
    Event("delivered", IdOf(packet));
}

void
ReportReturned(Ptr<const Packet> packet, uint32_t node, const char* by)
{
    Event("returned", IdOf(packet), node, by);
}

void
ReportHeld()
{
    for (uint32_t node = 0; node < g_wardens.size(); node++)
    {
        // Time stands still for a node that is drained.
        const auto meter = NodeList::GetNode(node)->GetDevice(0)->GetObject<Meter>();
        const int64_t drainedAt = meter ? meter->Read().drainedAt : -1;
        const int64_t now = drainedAt >= 0 ? drainedAt : Simulator::Now().GetNanoSeconds();
        for (const Ptr<const Packet>& packet : g_wardens[node]->Held(now))
        {
            Event("held", IdOf(packet), node);
        }
    }
}

void
ReportEnergy()
{
    for (uint32_t node = 0; node < NodeList::GetNNodes(); node++)
    {
        if (const auto meter = NodeList::GetNode(node)->GetDevice(0)->GetObject<Meter>())
        {
            const Meter::Reading reading = meter->Read();
            Event("metered", node, reading.used, reading.transmitted, reading.drainedAt);
        }
    }
}

void
ReportEnd(uint64_t frames)
{
    Event("ended", frames);
    std::cout.flush();
}

void
Observe(Ptr<RoutingProtocol> routing, uint32_t node, bool transcript)
{
    routing->TraceConnectWithoutContext("ControlTx", MakeCallback(&ControlSent));
    routing->TraceConnectWithoutContext("DataTx", MakeCallback(&DataSent));
    routing->TraceConnectWithoutContext("DataRx", MakeBoundCallback(&DataArrived, node));
    routing->TraceConnectWithoutContext("Drop", MakeCallback(&Dropped));
    routing->TraceConnectWithoutContext("LinkBreak", MakeCallback(&LinkBroken));
    routing->TraceConnectWithoutContext("Count", MakeCallback(&Counted));
    routing->TraceConnectWithoutContext("Transition", MakeCallback(&TransitionTaken));
    std::unique_ptr<Warden> warden =
        transcript ? std::make_unique<Recorder>(node) : std::make_unique<Warden>(node);
    g_wardens.push_back(warden.get());
    routing->SetTap(std::move(warden));
}

} // namespace ns3::hopsmith::driver
