#include "hopsmith-wifi-link.h"

#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"

#include <optional>

namespace ns3::hopsmith
{

namespace
{

/// Long enough for the four requests that Neighbors has ARP make.
constexpr int kArpPatienceMs = 110;

/// Its callbacks come in events of their own, because the MAC reports in mid-change.
class WifiLink : public Link
{
  public:
    void Watch(Ptr<WifiNetDevice> device)
    {
        m_phy = device->GetPhy();
        m_address = device->GetMac()->GetAddress();
        Connect(device->GetPhy(), "MonitorSnifferRx", &WifiLink::Sniff);
        Connect(device->GetPhy(), "PhyTxEnd", &WifiLink::TransmissionEnded);
        Connect(device->GetMac(), "MacTx", &WifiLink::ReachedMac);
        Connect(device->GetMac(), "AckedMpdu", &WifiLink::Acknowledged);
        Connect(device->GetMac(), "DroppedMpdu", &WifiLink::Dropped);
        Connect(device->GetRemoteStationManager(), "MacTxRtsFailed", &WifiLink::Unanswered);
        Connect(device->GetRemoteStationManager(), "MacTxDataFailed", &WifiLink::Unanswered);
    }

    void Follow(const Departure& departure, std::function<void()> send) override
    {
        m_uid = departure.packet->GetUid();
        m_broadcast = departure.broadcast;
        m_reachedMac = false;
        m_unanswered = false;
        m_attenuation = departure.attenuation;
        SetPower();
        send();
        if (!m_reachedMac)
        {
            m_arpTimeout =
                Simulator::Schedule(MilliSeconds(kArpPatienceMs), &WifiLink::GiveUpOnArp, this);
        }
    }

    bool IsOff() const override
    {
        return m_phy->IsStateOff();
    }

  private:
    void DoDispose() override
    {
        m_phy = nullptr;
        Link::DoDispose();
    }

    /// The PHY has one power for all frames, and a CTS or an ACK for someone else needs all of it.
    void SetPower()
    {
        const int wanted = Simulator::Now() < m_answeringUntil ? 0 : m_attenuation;
        if (wanted != m_appliedAttenuation)
        {
            m_phy->SetTxPowerStart(m_phy->GetTxPowerStart() + m_appliedAttenuation - wanted);
            m_phy->SetTxPowerEnd(m_phy->GetTxPowerEnd() + m_appliedAttenuation - wanted);
            m_appliedAttenuation = wanted;
        }
        if (wanted != m_attenuation)
        {
            Simulator::Schedule(m_answeringUntil - Simulator::Now(), &WifiLink::SetPower, this);
        }
    }

    void GiveUpOnArp()
    {
        m_uid.reset();
        onFinished(Outcome::Unresolved);
    }

    template <typename Method>
    void Connect(Ptr<Object> source, const char* name, Method method)
    {
        const bool found = source->TraceConnectWithoutContext(name, MakeCallback(method, this));
        NS_ABORT_MSG_UNLESS(found, "Hopsmith needs the Wi-Fi trace source " << name);
    }

    void Sniff(Ptr<const Packet> frame,
               uint16_t,
               WifiTxVector,
               MpduInfo mpdu,
               SignalNoiseDbm power,
               uint16_t)
    {
        // The sniffer shows a frame of an aggregate with its delimiter in front.
        constexpr uint32_t kDelimiter = 4;
        if (mpdu.type != NORMAL_MPDU)
        {
            frame = frame->CreateFragment(kDelimiter, frame->GetSize() - kDelimiter);
        }
        WifiMacHeader header;
        frame->PeekHeader(header);
        if (header.IsData())
        {
            arrival = {header.GetAddr2(), header.GetAddr1(), power.signal};
        }
        if ((header.IsData() || header.IsRts()) && header.GetAddr1() == m_address)
        {
            m_answeringUntil = Simulator::Now() + m_phy->GetSifs() + MicroSeconds(1);
            SetPower();
        }
    }

    void ReachedMac(Ptr<const Packet> packet)
    {
        if (packet->GetUid() == m_uid)
        {
            m_reachedMac = true;
            m_arpTimeout.Cancel();
        }
    }

    void TransmissionEnded(Ptr<const Packet> packet)
    {
        if (m_broadcast)
        {
            Finish(packet, Outcome::Sent);
        }
    }

    void Acknowledged(Ptr<const WifiMpdu> mpdu)
    {
        Finish(mpdu->GetPacket(), Outcome::Sent);
    }

    // With RTS on, some versions never reach the retry limit, and a frame for an absent neighbour
    // expires instead. One that expires without having been tried met only congestion.
    void Dropped(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu)
    {
        const bool failed = reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT ||
                            (reason == WIFI_MAC_DROP_EXPIRED_LIFETIME && m_unanswered);
        Finish(mpdu->GetPacket(), failed ? Outcome::Failed : Outcome::Congested);
    }

    void Unanswered(Mac48Address)
    {
        if (m_uid && !m_broadcast)
        {
            m_unanswered = true;
            Simulator::ScheduleNow(&WifiLink::ReportAttempt, this);
        }
    }

    void Finish(Ptr<const Packet> packet, Outcome outcome)
    {
        if (packet->GetUid() == m_uid)
        {
            m_uid.reset();
            Simulator::ScheduleNow(&WifiLink::ReportOutcome, this, outcome);
        }
    }

    void ReportAttempt()
    {
        onAttemptFailed();
    }

    void ReportOutcome(Outcome outcome)
    {
        onFinished(outcome);
    }

    Ptr<WifiPhy> m_phy;
    Mac48Address m_address;
    int m_attenuation{0};
    int m_appliedAttenuation{0};
    Time m_answeringUntil;
    EventId m_arpTimeout;
    /// Of the packet being followed.
    std::optional<uint64_t> m_uid;
    bool m_broadcast{false};
    bool m_reachedMac{false};
    bool m_unanswered{false};
};

} // namespace

Ptr<Link>
MakeWifiLink(Ptr<NetDevice> device)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    if (!wifi)
    {
        return nullptr;
    }
    const auto link = CreateObject<WifiLink>();
    link->Watch(wifi);
    return link;
}

} // namespace ns3::hopsmith
