#ifndef HOPSMITH_NEIGHBORS_H
#define HOPSMITH_NEIGHBORS_H

#include "ns3/arp-cache.h"
#include "ns3/event-id.h"
#include "ns3/mac48-address.h"

#include <unordered_map>

namespace ns3::hopsmith
{

/**
 * Maps the MAC addresses of frames to IP addresses, from ARP and from the senders of messages.
 * It changes none of ARP's attributes.
 */
class Neighbors
{
  public:
    /// \param arp null if the device needs no ARP
    Neighbors(Ptr<ArpCache> arp, Ipv4Address self);
    ~Neighbors();

    /// Also tells ARP, which saves it asking.
    void Learn(Mac48Address mac, Ipv4Address ip);
    /// Returns 0.0.0.0 for a stranger.
    Ipv4Address Find(Mac48Address mac);

    /// Whether ARP has asked for a neighbour and has no answer.
    bool IsUnresolved(Ipv4Address ip) const;
    /// Whether ARP has given up on one.
    bool IsDead(Ipv4Address ip) const;
    /// Repeats an unanswered request, so that four are made within the wait. ARP's own second
    /// between tries is too long for a queue to stand still, but a script's choice is respected.
    void Urge(Ipv4Address ip, Time wait);
    /// Clears a failed resolution, which ARP would hold against the neighbour for 100 s.
    void Forgive(Ipv4Address ip);

  private:
    void AskAgain(Ipv4Address ip, Time interval, int times);

    const Ptr<ArpCache> m_arp;
    const Ipv4Address m_self;
    std::unordered_map<uint64_t, Ipv4Address> m_known;
    EventId m_nextRequest;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_NEIGHBORS_H
