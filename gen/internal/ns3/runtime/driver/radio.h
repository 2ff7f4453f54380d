#ifndef HOPSMITH_DRIVER_RADIO_H
#define HOPSMITH_DRIVER_RADIO_H

#include "job.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/propagation-loss-model.h"

namespace ns3::hopsmith::driver
{

inline constexpr double kTxPowerDbm = 24.5;

/// Two-ray ground loss with the frequency and the antennas of ns-2's default radio.
inline Ptr<PropagationLossModel>
MakeLoss()
{
    return CreateObjectWithAttributes<TwoRayGroundPropagationLossModel>("Frequency",
                                                                        DoubleValue(914e6),
                                                                        "HeightAboveZ",
                                                                        DoubleValue(1.5));
}

/// The signal of a frame at full power.
inline double
SignalAt(double distance)
{
    const auto here = CreateObject<ConstantPositionMobilityModel>();
    const auto there = CreateObject<ConstantPositionMobilityModel>();
    there->SetPosition({distance, 0, 0});
    return MakeLoss()->CalcRxPower(kTxPowerDbm, here, there);
}

/// Gives a Wi-Fi device an energy source and a Meter.
void MeterWifi(const Job& job, Ptr<NetDevice> device);

/// Each gives the nodes a radio, and adds every transmission to frames.
NetDeviceContainer InstallWifi(const Job& job, const NodeContainer& nodes, uint64_t& frames);
NetDeviceContainer InstallIdeal(const Job& job, const NodeContainer& nodes, uint64_t& frames);

} // namespace ns3::hopsmith::driver

#endif // HOPSMITH_DRIVER_RADIO_H
