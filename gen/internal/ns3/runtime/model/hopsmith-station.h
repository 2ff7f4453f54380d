#ifndef HOPSMITH_STATION_H
#define HOPSMITH_STATION_H

#include "hopsmith-core.h"
#include "hopsmith-datagram.h"
#include "hopsmith-link.h"
#include "hopsmith-neighbors.h"
#include "hopsmith-send-queue.h"

#include "ns3/event-id.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/traced-callback.h"

namespace ns3::hopsmith
{

/// Sees every input and output of a node's protocol. It must pass each output on to next.
class Tap : public rt::Host
{
  public:
    virtual void Input(const rt::Input& input) = 0;

    rt::Host* next{nullptr};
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
};

/// What IP lends a routing protocol with every packet.
struct IpCallbacks
{
    Ipv4RoutingProtocol::UnicastForwardCallback forward;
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
        const rt::Settings& settings;
        Ptr<Ipv4> ipv4;
        uint32_t interface;
        Ptr<Link> link;
        Traces& traces;
        Tap* tap;
    };

    explicit Station(const Setup& setup);
    ~Station() override;

    void Start(uint64_t seed);
    /// Takes a packet from this node's application.
    void Originate(const Datagram& datagram);
    /// Takes a unicast data packet or a message that the device has just passed up.
    void Receive(const Datagram& datagram);
    bool IsMessage(const Datagram& datagram) const;
    bool Overhears() const;
    void Print(std::ostream& out);

    IpCallbacks ip;

  private:
    void Send(rt::Addr to, const rt::Bytes& message, rt::U8 ttl, rt::Flow ends) override;
    void Forward(const rt::Packet& packet, rt::Addr nextHop) override;
    void Deliver(const rt::Packet& packet) override;
    void Drop(const rt::Packet& packet, rt::Reason reason) override;
    std::vector<rt::Packet> Reclaim(rt::Addr neighbor) override;
    int64_t Millijoules() override;
    void WakeAt(rt::Duration at) override;
    void Count(rt::Counter counter) override;
    void ReportRoute(rt::Addr dest, rt::Addr nextHop) override;
    void Transition(int index) override;

    void Handle(rt::Input input);
    void Wake();
    void Enqueue(Outgoing item);
    void Discard(const Outgoing& item);
    void Feed();
    void Transmit(const Outgoing& item);
    void AttemptFailed();
    void Finished(Link::Outcome outcome);

    const Setup m_setup;
    const Ptr<NetDevice> m_device;
    const Ipv4Address m_self;
    /// The IP destination of a message for all neighbours.
    const Ipv4Address m_everyone;
    Neighbors m_neighbors;
    rt::Core m_core;
    SendQueue m_queue;
    /// The frame that is with the MAC.
    std::optional<Outgoing> m_inHand;
    uint8_t m_attempts{0};
    EventId m_wake;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_STATION_H
