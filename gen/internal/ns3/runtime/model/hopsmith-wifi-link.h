#ifndef HOPSMITH_WIFI_LINK_H
#define HOPSMITH_WIFI_LINK_H

#include "hopsmith-link.h"

#include "ns3/net-device.h"

namespace ns3::hopsmith
{

/// Returns a Link that follows a Wi-Fi device's trace sources, or null for any other device.
Ptr<Link> MakeWifiLink(Ptr<NetDevice> device);

} // namespace ns3::hopsmith

#endif // HOPSMITH_WIFI_LINK_H
