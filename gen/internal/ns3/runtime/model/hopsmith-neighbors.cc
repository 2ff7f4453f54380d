#include "hopsmith-neighbors.h"

#include "ns3/arp-header.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"

namespace ns3::hopsmith
{

namespace
{

constexpr int kRepeats = 3;

uint64_t
KeyOf(Mac48Address mac)
{
    uint64_t key = 0;
    mac.CopyTo(reinterpret_cast<uint8_t*>(&key));
    return key;
}

/// Whether the script has chosen ARP's timeout, for this cache or for all.
bool
HasChosenTimeout(const ArpCache& arp)
{
    TypeId::AttributeInformation timeout;
    ArpCache::GetTypeId().LookupAttributeByName("WaitReplyTimeout", &timeout);
    return timeout.initialValue != timeout.originalInitialValue ||
           arp.GetWaitReplyTimeout() != DynamicCast<const TimeValue>(timeout.initialValue)->Get();
}

} // namespace

Neighbors::Neighbors(Ptr<ArpCache> arp, Ipv4Address self)
    : m_arp(arp),
      m_self(self)
{
}

Neighbors::~Neighbors()
{
    m_nextRequest.Cancel();
}

void
Neighbors::Learn(Mac48Address mac, Ipv4Address ip)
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

Ipv4Address
Neighbors::Find(Mac48Address mac)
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

bool
Neighbors::IsUnresolved(Ipv4Address ip) const
{
    ArpCache::Entry* entry = m_arp ? m_arp->Lookup(ip) : nullptr;
    return entry && (entry->IsDead() || entry->IsWaitReply());
}

bool
Neighbors::IsDead(Ipv4Address ip) const
{
    return IsUnresolved(ip) && m_arp->Lookup(ip)->IsDead();
}

void
Neighbors::Urge(Ipv4Address ip, Time wait)
{
    if (IsUnresolved(ip) && !HasChosenTimeout(*m_arp))
    {
        const Time interval = wait / (kRepeats + 1);
        m_nextRequest.Cancel();
        m_nextRequest =
            Simulator::Schedule(interval, &Neighbors::AskAgain, this, ip, interval, kRepeats);
    }
}

void
Neighbors::AskAgain(Ipv4Address ip, Time interval, int times)
{
    if (!IsUnresolved(ip))
    {
        return;
    }
    const Ptr<NetDevice> device = m_arp->GetDevice();
    ArpHeader request;
    request.SetRequest(device->GetAddress(), m_self, device->GetBroadcast(), ip);
    const auto packet = Create<Packet>();
    packet->AddHeader(request);
    // A QoS MAC may hold more data than it can send in the time.
    SocketPriorityTag urgent;
    urgent.SetPriority(Socket::NS3_PRIO_INTERACTIVE);
    packet->AddPacketTag(urgent);
    device->Send(packet, device->GetBroadcast(), ArpL3Protocol::PROT_NUMBER);
    if (times > 1)
    {
        m_nextRequest =
            Simulator::Schedule(interval, &Neighbors::AskAgain, this, ip, interval, times - 1);
    }
}

void
Neighbors::Forgive(Ipv4Address ip)
{
    if (IsUnresolved(ip))
    {
        m_arp->Remove(m_arp->Lookup(ip));
    }
}

} // namespace ns3::hopsmith
