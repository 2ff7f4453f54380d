#ifndef HOPSMITH_WIFI_LINK_H
#define HOPSMITH_WIFI_LINK_H

#include "hopsmith-link.h"

#include "ns3/net-device.h"

namespace ns3::hopsmith
{

enum class WifiKind
{
    None,
    /// A station or an access point.
    Infrastructure,
    /// IBSS, or 802.11p's OCB.
    AdHoc,
};

WifiKind WifiKindOf(Ptr<NetDevice> device);

/// Returns a Link that follows a Wi-Fi device's trace sources, or null for any other device.
Ptr<Link> MakeWifiLink(Ptr<NetDevice> device);

} // namespace ns3::hopsmith

#endif // HOPSMITH_WIFI_LINK_H
