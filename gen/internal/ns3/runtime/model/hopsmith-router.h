#ifndef HOPSMITH_ROUTER_H
#define HOPSMITH_ROUTER_H

#include "hopsmith-list-routing.h"
#include "hopsmith-radio-finder.h"
#include "hopsmith-station.h"

namespace ns3::hopsmith
{

/**
 * Decides who takes each of a node's packets: its applications, the station, or another routing
 * protocol.
 *
 * A packet from an application that is the station's is routed to the loopback device. It comes
 * back whole, with its transport header, and the protocol can hold it or add a header of its own.
 */
class Router
{
  public:
    /// \param gateway the attribute, which a script may change at any time
    Router(const Ipv4RoutingProtocol& owner,
           const rt::Protocol& protocol,
           Ptr<Ipv4> ipv4,
           const Ipv4Address& gateway);

    Ptr<Ipv4Route> Output(Ptr<Packet> packet,
                          const Ipv4Header& header,
                          Ptr<NetDevice> device,
                          Socket::SocketErrno& error);
    /// Returns false if there is no route.
    bool Input(const Datagram& datagram, Ptr<const NetDevice> device);
    /// Takes a packet that has come to the end of its way through the ad hoc network.
    void Leave(const rt::Packet& packet);
    /// Stops the run with a message if the gateway or another interface is at odds with the radio.
    void CheckAddresses() const;

    IpCallbacks ip;
    /// Set while the radio is up.
    std::optional<Radio> radio;
    bool hasHadRadio{false};
    /// Set while the radio is up, once the simulation has begun.
    std::unique_ptr<Station> station;

  private:
    /// A route that goes before the protocol's.
    struct Claim
    {
        /// Null for a network that the node is attached to.
        Ptr<Ipv4RoutingProtocol> protocol;
        Ptr<Ipv4Route> route;
    };

    bool IsOwn(Ipv4Address address) const;
    bool IsInside(Ipv4Address address) const;
    bool IsForNeighbors(Ipv4Address address) const;
    bool HasGateway() const;
    Ptr<Ipv4Route> RouteOver(uint32_t interface, Ipv4Address dest) const;

    std::optional<Claim> FindClaim(const Ipv4Header& header, Ptr<NetDevice> device) const;
    bool Prevails(const Sibling& sibling, const Ipv4Route& route, Ipv4Address dest) const;
    /// The node at which a packet leaves the ad hoc network, if the protocol can take it anywhere.
    std::optional<Ipv4Address> ExitFor(Ipv4Address dest) const;

    bool FromRadio(const Datagram& datagram);
    void DeliverGroup(const Datagram& datagram, uint32_t interface);
    bool Relay(const Datagram& datagram, uint32_t interface);
    bool HandTo(const Claim& claim, const Datagram& datagram, uint32_t interface);
    bool Expire(const Datagram& datagram);

    const Ipv4RoutingProtocol& m_owner;
    const rt::Protocol& m_protocol;
    const Ptr<Ipv4> m_ipv4;
    const Ipv4Address& m_gateway;
    const uint32_t m_node;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_ROUTER_H
