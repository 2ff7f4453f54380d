#ifndef HOPSMITH_NEIGHBORS_H
#define HOPSMITH_NEIGHBORS_H

#include "ns3/arp-cache.h"
#include "ns3/mac48-address.h"

#include <unordered_map>

namespace ns3::hopsmith
{

/// Maps the MAC addresses of frames to IP addresses, from ARP and from the senders of messages.
class Neighbors
{
  public:
    explicit Neighbors(Ptr<ArpCache> arp)
        : m_arp(arp)
    {
        // The send queue waits while ARP asks, and ARP's own second between tries is too long.
        if (m_arp)
        {
            m_arp->SetWaitReplyTimeout(MilliSeconds(25));
        }
    }

    /// Clears a failed resolution, which ARP would hold against the neighbour for 100 s.
    void Forgive(Ipv4Address ip)
    {
        ArpCache::Entry* entry = m_arp ? m_arp->Lookup(ip) : nullptr;
        if (entry && (entry->IsDead() || entry->IsWaitReply()))
        {
            m_arp->Remove(entry);
        }
    }

    /// Also tells ARP, which saves it asking.
    void Learn(Mac48Address mac, Ipv4Address ip)
    {
        m_known[KeyOf(mac)] = ip;
        ArpCache::Entry* entry = m_arp ? m_arp->Lookup(ip) : nullptr;
        if (m_arp && (!entry || entry->IsDead() || entry->IsAlive()))
        {
            entry = entry ? entry : m_arp->Add(ip);
            entry->SetMacAddress(mac);
            entry->MarkPermanent();
        }
    }

    /// Returns 0.0.0.0 for a stranger.
    Ipv4Address Find(Mac48Address mac)
    {
        if (mac.IsGroup())
        {
            return Ipv4Address::GetBroadcast();
        }
        if (const auto known = m_known.find(KeyOf(mac)); known != m_known.end())
        {
            return known->second;
        }
        const auto entries = m_arp ? m_arp->LookupInverse(mac) : std::list<ArpCache::Entry*>();
        return entries.empty() ? Ipv4Address::GetAny()
                               : m_known[KeyOf(mac)] = entries.front()->GetIpv4Address();
    }

  private:
    static uint64_t KeyOf(Mac48Address mac)
    {
        uint64_t key = 0;
        mac.CopyTo(reinterpret_cast<uint8_t*>(&key));
        return key;
    }

    Ptr<ArpCache> m_arp;
    std::unordered_map<uint64_t, Ipv4Address> m_known;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_NEIGHBORS_H
