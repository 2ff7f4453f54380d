#ifndef HOPSMITH_WIFI_SENSITIVITY_H
#define HOPSMITH_WIFI_SENSITIVITY_H

#include "hopsmith-link.h"

namespace ns3
{
class WifiNetDevice;
}

namespace ns3::hopsmith
{

/// Works out from a device's own settings the weakest signals at which a like one can reach it.
Link::Sensitivity SensitivityOf(const WifiNetDevice& device);

} // namespace ns3::hopsmith

#endif // HOPSMITH_WIFI_SENSITIVITY_H
