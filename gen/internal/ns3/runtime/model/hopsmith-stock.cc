#include "hopsmith-stock.h"

#include "hopsmith-warning.h"

#include <map>

namespace ns3::hopsmith
{

std::optional<uint16_t>
StockPortOf(TypeId type)
{
    const std::map<std::string, uint16_t> ports{{"ns3::aodv::RoutingProtocol", 654},
                                                {"ns3::olsr::RoutingProtocol", 698},
                                                {"ns3::dsdv::RoutingProtocol", 269}};
    const auto found = ports.find(type.GetName());
    return found == ports.end() ? std::nullopt : std::optional(found->second);
}

void
WarnOfStockDefaults(const rt::Protocol& protocol)
{
    TypeId stock;
    if (!TypeId::LookupByNameFailSafe("ns3::aodv::RoutingProtocol", &stock))
    {
        return;
    }
    for (size_t i = 0; i < stock.GetAttributeN(); i++)
    {
        const TypeId::AttributeInformation attribute = stock.GetAttribute(i);
        if (attribute.initialValue != attribute.originalInitialValue)
        {
            Warn("stock defaults",
                 "the script sets ",
                 stock.GetAttributeFullName(i),
                 ", which does not reach ",
                 protocol.name,
                 "; that has attributes of its own");
        }
    }
}

} // namespace ns3::hopsmith
