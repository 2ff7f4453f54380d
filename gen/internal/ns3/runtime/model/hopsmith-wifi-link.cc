#include "hopsmith-wifi-link.h"

#include "hopsmith-warning.h"
#include "hopsmith-wifi-frames.h"
#include "hopsmith-wifi-power.h"
#include "hopsmith-wifi-sensitivity.h"

#include "ns3/ht-configuration.h"
#include "ns3/node.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-listener.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-remote-station-manager.h"

#include <algorithm>

namespace ns3::hopsmith
{

namespace
{

/// The access category of each lane.
constexpr AcIndex kCategories[Link::kLanes] = {AC_BK, AC_BE, AC_VI, AC_VO};
/// This many frames in a row without loss are no coincidence.
constexpr int kLosslessFrames = 10;

/// Hears a PHY stop and start. Nothing says "override", since the rest varies between versions.
struct PowerListener : WifiPhyListener
{
    // clang-format off
    void NotifySleep() { onStop(); }
    void NotifyOff() { onStop(); }
    void NotifyWakeup() { onStart(); }
    void NotifyOn() { onStart(); }
    void NotifyRxStart(Time) {}
    void NotifyRxEndOk() {}
    void NotifyRxEndError() {}
    void NotifyRxEndError(const WifiTxVector&) {}
    void NotifyTxStart(Time, double) {}
    void NotifyCcaBusyStart(Time, WifiChannelListType, const std::vector<Time>&) {}
    void NotifySwitchingStart(Time) {}

    // clang-format on

    std::function<void()> onStop;
    std::function<void()> onStart;
};

/// Older versions take a plain pointer.
template <typename Phy>
void
Register(Phy& phy, const std::shared_ptr<WifiPhyListener>& listener)
{
    if constexpr (std::is_invocable_v<decltype(&Phy::RegisterListener), Phy, WifiPhyListener*>)
    {
        phy.RegisterListener(listener.get());
    }
    else
    {
        phy.RegisterListener(listener);
    }
}

void
WarnOfSettings(Ptr<WifiNetDevice> device)
{
    if (WifiKindOf(device) == WifiKind::Infrastructure)
    {
        Warn("infrastructure",
             "node ",
             device->GetNode()->GetId(),
             " routes on ",
             device->GetMac()->GetInstanceTypeId().GetName(),
             ". An access point relays below IP, so signals and broken links are those of that hop "
             "only; an ad hoc network needs AdhocWifiMac");
    }
    if (device->GetRemoteStationManager()->GetFragmentationThreshold() < device->GetMtu())
    {
        Warn("fragmentation",
             "FragmentationThreshold is below the MTU. If the MAC gives up between two "
             "fragments of a frame, ns-3's receiver acknowledges and discards all later frames "
             "from that sender, whatever the routing protocol");
    }
}

class WifiLink : public Link
{
  public:
    void Watch(Ptr<WifiNetDevice> device)
    {
        m_device = device;
        m_phy = device->GetPhy();
        m_mac = device->GetMac();
        m_address = m_mac->GetAddress();
        m_aggregates = device->GetHtConfiguration() != nullptr;
        m_power.emplace(m_phy);
        m_frames.emplace(*this, m_mac, m_aggregates, [this](Ticket ticket) {
            m_power->Release(ticket);
        });
        m_listener->onStop = [this] { m_frames->Interrupt(); };
        m_listener->onStart = [this] {
            // The script that wakes a radio seldom runs in that node's context.
            const uint32_t node = m_device->GetNode()->GetId();
            Simulator::ScheduleWithContext(node, Time(), &WifiLink::ReportReady, this);
        };
        Register(*m_phy, m_listener);
        ConnectWifi(m_phy, "MonitorSnifferRx", &WifiLink::Sniff, this);
        ConnectWifi(m_phy, "PhyTxPsduBegin", &WifiLink::TransmissionBegins, this);
        if (m_aggregates)
        {
            ConnectWifi(m_phy, "PhyRxBegin", &WifiLink::ReceptionBegins, this);
        }
    }

    void Follow(const Departure& departure, std::function<void()> send) override
    {
        m_power->Hold(departure.ticket, departure.attenuation);
        m_frames->Follow(departure, send);
    }

    bool IsOff() const override
    {
        return m_phy->IsStateOff() || m_phy->IsStateSleep();
    }

    bool IsBusy() const override
    {
        return m_frames->IsDescending();
    }

    size_t LaneOf(uint8_t tos) const override
    {
        const AcIndex category = m_mac->GetQosSupported() ? QosUtilsMapTidToAc(tos >> 5) : AC_BE;
        return std::find(std::begin(kCategories), std::end(kCategories), category) - kCategories;
    }

    size_t WindowOf(size_t lane) const override
    {
        const AcIndex category = kCategories[lane];
        if (!m_aggregates ||
            m_mac->GetMaxAmpduSize(category) + m_mac->GetMaxAmsduSize(category) == 0)
        {
            return 1;
        }
        // The rest is left for ARP, for broadcasts and for the MAC's own frames.
        const size_t size = m_mac->GetTxopQueue(category)->GetMaxSize().GetValue();
        return std::max<size_t>(1, size * 9 / 10);
    }

    std::optional<Sensitivity> Calibrate() override
    {
        const TypeId manager = m_device->GetRemoteStationManager()->GetInstanceTypeId();
        if (manager.LookupTraceSourceByName("PowerChange") &&
            m_phy->GetTxPowerStart() != m_phy->GetTxPowerEnd())
        {
            Warn("power control",
                 manager.GetName(),
                 " varies the transmit power, so the layers that judge signal strength will take "
                 "links for longer than they are");
        }
        m_losslessFrames = 0;
        return SensitivityOf(*m_device);
    }

  private:
    void DoDispose() override
    {
        m_frames.reset();
        m_power.reset();
        m_device = nullptr;
        m_phy = nullptr;
        m_mac = nullptr;
        Link::DoDispose();
    }

    void ReportReady()
    {
        onReady();
    }

    void TransmissionBegins(WifiConstPsduMap psdus, WifiTxVector, double)
    {
        m_lastReceiver = psdus.begin()->second->GetAddr1();
    }

    /// The frames of an A-MPDU are passed up one by one, before the sniffer shows any.
    void ReceptionBegins(Ptr<const Packet> frame, RxPowerWattPerChannelBand powers)
    {
        double widest = 0;
        for (const auto& [band, watts] : powers)
        {
            widest = std::max(widest, watts);
        }
        WifiMacHeader header;
        frame->PeekHeader(header);
        NoteArrival(header, 10 * std::log10(1000 * widest));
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
        NoteArrival(header, power.signal);
        CheckLoss(power.signal);
        if (!header.IsCts() && !header.IsAck())
        {
            m_frames->silences.Heard(header.GetAddr2());
        }
        if (header.GetAddr1() != m_address || header.IsAck() || header.IsBlockAck())
        {
            return;
        }
        if (header.IsCts())
        {
            // Under block acks only delivered data ends a silence, as the MAC counts nothing
            // itself.
            m_aggregates ? m_frames->silences.Heard(m_lastReceiver)
                         : m_frames->silences.End(m_lastReceiver);
            return;
        }
        m_power->AnswerAtFullPower();
    }

    /// A block ack request, or the end of an agreement, releases data that waited to be in order.
    void NoteArrival(const WifiMacHeader& header, double signalDbm)
    {
        if (header.IsData() || header.IsBlockAckReq() || header.IsAction())
        {
            arrival = {header.IsFromDs() ? header.GetAddr3() : header.GetAddr2(),
                       header.IsToDs() ? header.GetAddr3() : header.GetAddr1(),
                       signalDbm};
        }
    }

    void CheckLoss(double signalDbm)
    {
        if (!m_losslessFrames)
        {
            return;
        }
        // No channel that models loss leaves a signal as strong as a milliwatt.
        *m_losslessFrames = signalDbm > 0 ? *m_losslessFrames + 1 : 0;
        if (*m_losslessFrames == kLosslessFrames)
        {
            Warn("lossless channel",
                 "frames reach node ",
                 m_device->GetNode()->GetId(),
                 " with no path loss, as under RangePropagationLossModel, so the layers that judge "
                 "signal strength cannot tell a long link from a short one");
        }
    }

    Ptr<WifiNetDevice> m_device;
    Ptr<WifiPhy> m_phy;
    Ptr<WifiMac> m_mac;
    Mac48Address m_address;
    bool m_aggregates{false};
    std::optional<WifiPower> m_power;
    std::optional<WifiFrames> m_frames;
    const std::shared_ptr<PowerListener> m_listener{std::make_shared<PowerListener>()};
    /// A CTS does not say who sent it.
    Mac48Address m_lastReceiver;
    /// Counted only for a protocol that judges signals.
    std::optional<int> m_losslessFrames;
};

} // namespace

WifiKind
WifiKindOf(Ptr<NetDevice> device)
{
    // WAVE's device is a WifiNetDevice too, with several MACs in place of this one.
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    if (!wifi || !wifi->GetMac())
    {
        return WifiKind::None;
    }
    const TypeOfStation type = wifi->GetMac()->GetTypeOfStation();
    return type == ADHOC_STA || type == OCB ? WifiKind::AdHoc : WifiKind::Infrastructure;
}

Ptr<Link>
MakeWifiLink(Ptr<NetDevice> device)
{
    if (WifiKindOf(device) == WifiKind::None)
    {
        return nullptr;
    }
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    NS_ABORT_MSG_IF(wifi->GetNPhys() > 1,
                    "Hopsmith routes on one radio, and the Wi-Fi device of node "
                        << device->GetNode()->GetId() << " has several links (802.11be MLO)");
    WarnOfSettings(wifi);
    const auto link = CreateObject<WifiLink>();
    link->Watch(wifi);
    return link;
}

} // namespace ns3::hopsmith
