#ifndef HOPSMITH_DRIVER_CAPTURE_H
#define HOPSMITH_DRIVER_CAPTURE_H

#include "ns3/config.h"
#include "ns3/ipv4.h"
#include "ns3/pcap-file-wrapper.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"

namespace ns3::hopsmith::driver
{

inline void
CapturePacket(Ptr<PcapFileWrapper> file, Ptr<const Packet> packet, Ptr<Ipv4>, uint32_t interface)
{
    if (interface != 0)
    {
        file->Write(Simulator::Now(), packet);
    }
}

/// Writes every IP packet that any node gives to its radio.
inline void
Capture(const std::string& path)
{
    const auto file = PcapHelper().CreateFile(path, std::ios::out, PcapHelper::DLT_RAW);
    Config::ConnectWithoutContext("/NodeList/*/$ns3::Ipv4L3Protocol/Tx",
                                  MakeBoundCallback(&CapturePacket, file));
}

} // namespace ns3::hopsmith::driver

#endif // HOPSMITH_DRIVER_CAPTURE_H
