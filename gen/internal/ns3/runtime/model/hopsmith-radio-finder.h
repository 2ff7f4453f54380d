#ifndef HOPSMITH_RADIO_FINDER_H
#define HOPSMITH_RADIO_FINDER_H

#include "hopsmith-link.h"

#include "ns3/ipv4.h"

namespace ns3::hopsmith
{

inline constexpr uint32_t kLoopbackInterface = 0;

/// The interface on which a protocol routes.
struct Radio
{
    uint32_t interface;
    Ipv4InterfaceAddress address;
    Ptr<NetDevice> device;

    bool operator==(const Radio& other) const
    {
        return interface == other.interface && address == other.address;
    }
};

/// The Link of a device that a RadioFinder has found.
Ptr<Link> LinkOf(Ptr<NetDevice> device);

/// Picks the radio among a node's interfaces.
class RadioFinder
{
  public:
    struct Wish
    {
        /// The attribute Interface.
        uint32_t interface;
        /// Whether the node has no other routing protocol.
        bool isAlone;
    };

    RadioFinder(std::string protocol, Ptr<Ipv4> ipv4);
    ~RadioFinder();

    /// The radio, if it is up and has an address.
    std::optional<Radio> Find(Wish wish);
    /// Stops the run with a message if the protocol cannot route on this node as it is set up.
    void Check(Wish wish) const;

  private:
    /// The interfaces that could serve, whether they are up or not.
    std::vector<uint32_t> Candidates(Wish wish) const;
    bool IsUsable(uint32_t interface) const;
    std::string Describe(uint32_t interface) const;

    const std::string m_protocol;
    const Ptr<Ipv4> m_ipv4;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_RADIO_FINDER_H
