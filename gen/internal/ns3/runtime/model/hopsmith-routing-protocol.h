#ifndef HOPSMITH_ROUTING_PROTOCOL_H
#define HOPSMITH_ROUTING_PROTOCOL_H

#include "hopsmith-station.h"

#include "ns3/random-variable-stream.h"

namespace ns3::hopsmith
{

/// RouteInput takes its callbacks by value in older versions of ns-3, and by reference in newer.
template <typename Forward, typename Multicast, typename Deliver, typename Error>
std::tuple<Forward, Multicast, Deliver, Error> CallbacksOf(
    bool (Ipv4RoutingProtocol::*)(Ptr<const Packet>,
                                  const Ipv4Header&,
                                  Ptr<const NetDevice>,
                                  Forward,
                                  Multicast,
                                  Deliver,
                                  Error));

template <size_t N>
using RouteInputCallback =
    std::tuple_element_t<N, decltype(CallbacksOf(&Ipv4RoutingProtocol::RouteInput))>;

/**
 * Runs a generated protocol as a node's IPv4 routing, on its one radio.
 *
 * Every unicast packet from the node's applications is routed to the loopback device. It comes
 * back whole, with its transport header, and the protocol can hold it or add a header of its own.
 */
class RoutingProtocol : public Ipv4RoutingProtocol
{
  public:
    typedef void (*NamedPacketCallback)(Ptr<const Packet> packet, const std::string& name);
    typedef void (*PacketNeighborCallback)(Ptr<const Packet> packet, Ipv4Address neighbor);
    typedef void (*NeighborCallback)(Ipv4Address neighbor);
    typedef void (*RouteCallback)(Ipv4Address dest, Ipv4Address nextHop);
    typedef void (*NameCallback)(const std::string& name);

    static TypeId GetTypeId();

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    RouteInputCallback<0> forward,
                    RouteInputCallback<1> multicast,
                    RouteInputCallback<2> deliver,
                    RouteInputCallback<3> error) override;
    void NotifyInterfaceUp(uint32_t interface) override;
    void NotifyInterfaceDown(uint32_t interface) override;
    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void NotifyRemoveAddress(uint32_t interface, Ipv4InterfaceAddress address) override;
    void SetIpv4(Ptr<Ipv4> ipv4) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream,
                           Time::Unit unit = Time::S) const override;

    /// Fixes the stream that seeds the protocol's random numbers, and returns the number used: 1.
    int64_t AssignStreams(int64_t stream);
    /// Seeds the protocol's random numbers directly. Call it before the simulation starts.
    void SetSeed(uint64_t seed);
    /// Call it before the simulation starts.
    void SetTap(std::unique_ptr<Tap> tap);

    /// The parameters, which the attributes set. The protocol reads them as it starts.
    rt::Settings settings;

  protected:
    explicit RoutingProtocol(const rt::Protocol& protocol);
    void DoInitialize() override;
    void DoDispose() override;

  private:
    /// Starts or stops the protocol, to match the state of the interfaces.
    void Reconcile();
    std::optional<uint32_t> FindRadio() const;
    Ptr<Link> LinkOf(Ptr<NetDevice> device);
    bool IsGroup(Ipv4Address address) const;
    void Overhear(Ptr<NetDevice> device,
                  Ptr<const Packet> packet,
                  uint16_t protocol,
                  const Address& from,
                  const Address& to,
                  NetDevice::PacketType type);

    const rt::Protocol& m_protocol;
    Ptr<Ipv4> m_ipv4;
    Ptr<UniformRandomVariable> m_random;
    std::optional<uint64_t> m_seed;
    std::unique_ptr<Tap> m_tap;
    Traces m_traces;
    bool m_initialized{false};
    bool m_promiscuous{false};
    /// These three are set while the radio is up.
    uint32_t m_interface{0};
    Ipv4InterfaceAddress m_address;
    std::unique_ptr<Station> m_station;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_ROUTING_PROTOCOL_H
