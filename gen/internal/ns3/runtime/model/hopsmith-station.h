#ifndef HOPSMITH_STATION_H
#define HOPSMITH_STATION_H

#include "hopsmith-core.h"
#include "hopsmith-datagram.h"
#include "hopsmith-link.h"
#include "hopsmith-neighbors.h"
#include "hopsmith-outbox.h"
#include "hopsmith-whereabouts.h"

#include "ns3/event-id.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/traced-callback.h"

namespace ns3::hopsmith
{

/// Why a packet is dropped that found too many waiting for the radio to come back.
inline constexpr const char* kRadioOff = "radio-off";

/// Sees every input and output of a node's protocol. It must pass each output on to next.
class Tap : public rt::Host
{
  public:
    virtual void Input(const rt::Input& input) = 0;

    /// While this is true, the node behaves as if its radio were off.
    virtual bool IsAbsent() const
    {
        return false;
    }

    // clang-format off
    rt::Milli Position() override { return next->Position(); }
    rt::Milli Velocity() override { return next->Velocity(); }
    std::optional<rt::Milli> Locate(rt::Addr node) override { return next->Locate(node); }
    int64_t QueueLength() override { return next->QueueLength(); }
    void Observe(rt::Measure measure, double value) override { next->Observe(measure, value); }
    void Note(const std::string& line) override { next->Note(line); }

    // clang-format on

    rt::Host* next{nullptr};
    rt::Core* core{nullptr};
};

/// The trace sources of a RoutingProtocol, which documents them.
struct Traces
{
    TracedCallback<Ptr<const Packet>, const std::string&> controlTx;
    TracedCallback<Ptr<const Packet>, Ipv4Address> dataTx;
    TracedCallback<Ptr<const Packet>, Ipv4Address> dataRx;
    TracedCallback<Ptr<const Packet>, const std::string&> drop;
    TracedCallback<Ipv4Address> linkBreak;
    TracedCallback<Ipv4Address, Ipv4Address> routeChange;
    TracedCallback<const std::string&> transition;
    TracedCallback<const std::string&> count;
    TracedCallback<const std::string&, double> observe;
    TracedCallback<const std::string&> note;
};

/// What IP lends a routing protocol with every packet.
struct IpCallbacks
{
    Ipv4RoutingProtocol::UnicastForwardCallback forward;
    Ipv4RoutingProtocol::MulticastForwardCallback multicast;
    Ipv4RoutingProtocol::LocalDeliverCallback deliver;
    Ipv4RoutingProtocol::ErrorCallback error;
};

/// Hosts a protocol on one radio interface.
class Station : private rt::Host
{
  public:
    struct Setup
    {
        const rt::Protocol& protocol;
        rt::Settings settings;
        Ptr<Ipv4> ipv4;
        uint32_t interface;
        Ptr<Link> link;
        size_t queueSize;
        /// They are null until IP first passes a packet in.
        const IpCallbacks& ip;
        /// Takes a packet whose flow ends at this node.
        std::function<void(const rt::Packet&)> deliver;
        Traces& traces;
        Tap* tap;
    };

    explicit Station(const Setup& setup);
    ~Station() override;

    void Start(uint64_t seed);
    /// Lets go of the link. What the protocol is doing at this moment comes to nothing.
    void Stop();
    /// Has the protocol carry a datagram from this node to another.
    void Originate(const Datagram& datagram, Ipv4Address to);
    /// If the datagram that the device has just passed up is a message, this takes it.
    bool HearMessage(const Datagram& datagram);
    /// Takes the data packet that the device has just passed up.
    void HearPacket(rt::Packet packet);

    const Setup& GetSetup() const;
    const Neighbors& GetNeighbors() const;
    bool Overhears() const;
    /// Whether the protocol adds to every data packet.
    bool HasHeader() const;
    void Print(std::ostream& out);

  private:
    void Send(rt::Addr to, const rt::Bytes& message, rt::U8 ttl, rt::Flow ends) override;
    void Forward(const rt::Packet& packet, rt::Addr nextHop) override;
    void Deliver(const rt::Packet& packet) override;
    void Drop(const rt::Packet& packet, rt::Reason reason) override;
    std::vector<rt::Packet> Reclaim(rt::Addr neighbor) override;
    int64_t Millijoules() override;
    rt::Milli Position() override;
    rt::Milli Velocity() override;
    std::optional<rt::Milli> Locate(rt::Addr node) override;
    int64_t QueueLength() override;
    void WakeAt(rt::Duration at) override;
    void Count(rt::Counter counter) override;
    void Observe(rt::Measure measure, double value) override;
    void Note(const std::string& line) override;
    void ReportRoute(rt::Addr dest, rt::Addr nextHop) override;
    void Transition(int index) override;

    std::optional<rt::Frame> FrameOf(rt::Flow ends, uint8_t ttl);
    void WarnIfUnset(rt::Addr to) const;
    bool IsOff() const;
    void Handle(rt::Input input);
    void Defer(rt::Input input);
    void Resume();
    void Run(rt::Input& input);
    void Wake();
    void TraceLeaving(const Outgoing& item, const Datagram& datagram);

    // These are in hopsmith-station-sending.cc.
    void Enqueue(Outgoing item);
    void Discard(const Outgoing& item);
    void Feed();
    void Transmit(const Outgoing& item, Link::Ticket ticket);
    void Unanswered(Link::Ticket ticket);
    void Settle(const std::vector<Link::Result>& results);

    const Setup m_setup;
    const Ptr<NetDevice> m_device;
    const Ipv4Address m_self;
    /// The IP destination of a message for all neighbours.
    const Ipv4Address m_everyone;
    Neighbors m_neighbors;
    NodeFinder m_nodes;
    rt::Core m_core;
    Outbox m_outbox;
    /// The inputs that have come while the radio is off.
    std::deque<rt::Input> m_deferred;
    EventId m_wake;
    /// Whether the protocol has had address 0 for a neighbour whose own was unknown.
    bool m_metStranger{false};
    bool m_stopped{false};
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_STATION_H
