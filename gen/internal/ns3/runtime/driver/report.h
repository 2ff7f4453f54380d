#ifndef HOPSMITH_DRIVER_REPORT_H
#define HOPSMITH_DRIVER_REPORT_H

#include "ns3/hopsmith-routing-protocol.h"

namespace ns3::hopsmith::driver
{

/// 10.0.0.1, the address of node 0 in both simulators.
inline constexpr uint32_t kFirstAddress = 10U << 24 | 1;

// These write lines for the harness to standard output: the events from which it computes
// metrics, and the transcript that it replays.

/// Gives a packet its number in the world, before it is sent.
void ReportSent(Ptr<const Packet> packet, uint32_t id);
void ReportDelivered(Ptr<const Packet> packet);
/// For a packet that a node's protocol gets back from its queue or its MAC.
void ReportReturned(Ptr<const Packet> packet, uint32_t node, const char* by);
/// Lists the packets that each node still has, once the run is over.
void ReportHeld();
/// Reads the Meter of each node that has one.
void ReportEnergy();
void ReportEnd(uint64_t frames);

/// Reports what a node's protocol does and, if asked, every input and output.
void Observe(Ptr<RoutingProtocol> routing, uint32_t node, bool transcript);

} // namespace ns3::hopsmith::driver

#endif // HOPSMITH_DRIVER_REPORT_H
