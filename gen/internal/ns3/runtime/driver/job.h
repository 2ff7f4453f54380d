#ifndef HOPSMITH_DRIVER_JOB_H
#define HOPSMITH_DRIVER_JOB_H

#include <cstdint>
#include <istream>
#include <map>
#include <string>
#include <vector>

namespace ns3::hopsmith::driver
{

/// Times are in nanoseconds, and lengths in metres.
struct Waypoint
{
    int64_t at{0};
    double x{0};
    double y{0};
};

struct NodePlan
{
    uint64_t protocolSeed{0};
    std::vector<Waypoint> track;
};

struct PacketPlan
{
    int64_t at{0};
    uint32_t source{0};
    uint32_t dest{0};
    uint32_t size{0};
};

/// One protocol in one world, as the harness writes it to the driver's standard input.
struct Job
{
    /// The name of the protocol's TypeId.
    std::string routing;
    std::map<std::string, double> settings;
    uint64_t seed{0};
    int64_t duration{0};
    std::string radio;
    bool rts{false};
    double range{0};
    double senseRange{0};
    bool transcript{false};
    std::vector<NodePlan> nodes;
    std::vector<PacketPlan> packets;
};

/// Throws std::runtime_error if the text is not a whole job.
Job ReadJob(std::istream& in);

} // namespace ns3::hopsmith::driver

#endif // HOPSMITH_DRIVER_JOB_H
