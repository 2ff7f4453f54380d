#ifndef HOPSMITH_WARNING_H
#define HOPSMITH_WARNING_H

#include "ns3/simulator.h"

#include <iostream>
#include <set>
#include <string>

namespace ns3::hopsmith
{

/// Whether a topic comes up for the first time in this simulation.
inline bool
IsNewTopic(const char* topic)
{
    static std::set<std::string, std::less<>> seen;
    if (seen.empty())
    {
        Simulator::ScheduleDestroy(+[] { seen.clear(); });
    }
    return seen.count(topic) == 0 && seen.insert(topic).second;
}

/// Tells of a set-up that runs but is probably a mistake. Every node would say the same, so each
/// topic is printed once. It is no log message, since optimised builds of ns-3 drop those.
template <typename... Words>
void
Warn(const char* topic, const Words&... words)
{
    if (IsNewTopic(topic))
    {
        ((std::cerr << "hopsmith: warning: ") << ... << words) << std::endl;
    }
}

} // namespace ns3::hopsmith

#endif // HOPSMITH_WARNING_H
