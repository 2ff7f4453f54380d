// What the module knows of ns-3's own routing protocols, which is only for telling of mistakes.

#ifndef HOPSMITH_STOCK_H
#define HOPSMITH_STOCK_H

#include "hopsmith-catalog.h"

#include "ns3/type-id.h"

#include <optional>

namespace ns3::hopsmith
{

/// The UDP port of one of ns-3's own protocols.
std::optional<uint16_t> StockPortOf(TypeId type);

/// A script that was written for one of ns-3's own protocols may still be tuning that.
void WarnOfStockDefaults(const rt::Protocol& protocol);

} // namespace ns3::hopsmith

#endif // HOPSMITH_STOCK_H
