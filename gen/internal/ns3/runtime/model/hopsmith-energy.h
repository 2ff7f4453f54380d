#ifndef HOPSMITH_ENERGY_H
#define HOPSMITH_ENERGY_H

#include "hopsmith-warning.h"

#include "ns3/energy-source-container.h"

/// Newer versions of ns-3 keep the energy classes here, and older ones in ns3 itself.
namespace ns3::energy
{
}

namespace ns3::hopsmith
{

using namespace ns3::energy;

/// What is left in the energy sources that a helper has installed on a node.
inline int64_t
RemainingMillijoules(Ptr<Node> node)
{
    const auto sources = node->GetObject<EnergySourceContainer>();
    if (!sources)
    {
        Warn("no battery",
             "the protocol reads the battery of node ",
             node->GetId(),
             ", which has no energy source, and is told 0");
        return 0;
    }
    // The nudge keeps a whole number of millijoules from rounding down.
    double millijoules = 1e-7;
    for (auto source = sources->Begin(); source != sources->End(); ++source)
    {
        millijoules += 1000 * (*source)->GetRemainingEnergy();
    }
    return std::max<int64_t>(0, static_cast<int64_t>(millijoules));
}

} // namespace ns3::hopsmith

#endif // HOPSMITH_ENERGY_H
