#include "hopsmith-wifi-sensitivity.h"

#include "ns3/double.h"
#include "ns3/ht-configuration.h"
#include "ns3/interference-helper.h"
#include "ns3/pointer.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"

#include <algorithm>
#include <cmath>

namespace ns3::hopsmith
{

namespace
{

/// A link begins to fail where about one long frame in ten is lost.
constexpr double kFailingBitErrorRate = 1e-5;
/// Rate control keeps a rate only where it loses next to nothing.
constexpr double kCleanBitErrorRate = 1e-7;
/// In MHz.
constexpr double kPrimaryWidth = 20;
constexpr double kDsssWidth = 22;

double
Decibels(double ratio)
{
    return 10 * std::log10(ratio);
}

/// The attribute RxNoiseFigure cannot be read, so these two reach the protected sum that uses it.
struct PhyInsides : WifiPhy
{
    static constexpr auto kInterference = &PhyInsides::m_interference;
};

struct InterferenceInsides : InterferenceHelper
{
    using Width = decltype(std::declval<WifiPhy>().GetChannelWidth());
    static constexpr double (InterferenceHelper::*kSnr)(double, double, Width, uint8_t) const =
        &InterferenceInsides::CalculateSnr;
};

double
NoiseDbm(const WifiPhy& phy, double width)
{
    constexpr double kMilliwatt = 1e-3;
    const InterferenceHelper& interference = *(phy.*PhyInsides::kInterference);
    return -Decibels((interference.*InterferenceInsides::kSnr)(kMilliwatt, 0, width, 1));
}

double
WidthOf(const WifiPhy& phy, WifiMode mode)
{
    const double channel = phy.GetChannelWidth();
    if (mode.GetModulationClass() >= WIFI_MOD_CLASS_HT)
    {
        return channel;
    }
    const bool isDsss = mode.GetModulationClass() <= WIFI_MOD_CLASS_HR_DSSS;
    return isDsss ? kDsssWidth : std::min(channel, kPrimaryWidth);
}

/// The weakest frame of a width whose preamble the PHY locks on to.
double
DetectedDbm(const WifiPhy& phy, double width)
{
    double weakest = phy.GetRxSensitivity() + Decibels(width / kPrimaryWidth);
    PointerValue detection;
    phy.GetAttribute("PreambleDetectionModel", detection);
    const Ptr<Object> model = detection.Get<Object>();
    DoubleValue rssi;
    DoubleValue snr;
    if (model && model->GetAttributeFailSafe("MinimumRssi", rssi) &&
        model->GetAttributeFailSafe("Threshold", snr))
    {
        // The spectrum PHY measures only the share of a wide frame that lies in its primary
        // channel.
        const bool isSpectrum = phy.GetInstanceTypeId().GetName() == "ns3::SpectrumWifiPhy";
        const double unmeasured =
            isSpectrum && width > kDsssWidth ? Decibels(width / kPrimaryWidth) : 0;
        const double noise = NoiseDbm(phy, std::min(width, kPrimaryWidth));
        weakest = std::max({weakest, rssi.Get() + unmeasured, noise + snr.Get() + unmeasured});
    }
    return weakest;
}

double
DecodedDbm(const WifiPhy& phy, WifiMode mode, double bitErrorRate)
{
    const double width = WidthOf(phy, mode);
    WifiTxVector vector;
    vector.SetMode(mode);
    vector.SetChannelWidth(width);
    vector.SetNss(1);
    const double snr = Decibels(phy.CalculateSnr(vector, bitErrorRate));
    return std::max(DetectedDbm(phy, width), NoiseDbm(phy, width) + snr);
}

/// The modes in which the device may send data.
std::vector<WifiMode>
DataModes(const WifiNetDevice& device)
{
    if (WifiModeValue fixed;
        device.GetRemoteStationManager()->GetAttributeFailSafe("DataMode", fixed))
    {
        return {fixed.Get()};
    }
    const WifiPhy& phy = *device.GetPhy();
    std::vector<WifiMode> modes;
    for (const WifiMode& mode : device.GetHtConfiguration() ? phy.GetMcsList() : phy.GetModeList())
    {
        if (mode.IsAllowed(WidthOf(phy, mode), 1))
        {
            modes.push_back(mode);
        }
    }
    return modes;
}

} // namespace

Link::Sensitivity
SensitivityOf(const WifiNetDevice& device)
{
    Link::Sensitivity needs{HUGE_VAL, -HUGE_VAL};
    for (const WifiMode& mode : DataModes(device))
    {
        const WifiPhy& phy = *device.GetPhy();
        needs.threshold = std::min(needs.threshold, DecodedDbm(phy, mode, kFailingBitErrorRate));
        needs.fullRate = std::max(needs.fullRate, DecodedDbm(phy, mode, kCleanBitErrorRate));
    }
    return needs;
}

} // namespace ns3::hopsmith
