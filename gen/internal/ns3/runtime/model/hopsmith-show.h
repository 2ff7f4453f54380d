#ifndef HOPSMITH_SHOW_H
#define HOPSMITH_SHOW_H

#include "hopsmith-values.h"

#include <sstream>
#include <string>
#include <utility>

// Values as PrintRoutingTable shows them.

namespace ns3::hopsmith::rt
{

inline std::string
ShowAddr(Addr addr)
{
    std::string text;
    for (int shift = 24; shift >= 0; shift -= 8)
    {
        text += std::to_string(addr.Get() >> shift & 0xff) + (shift > 0 ? "." : "");
    }
    return text;
}

inline std::string
ShowAddrs(const List<Addr>& addrs)
{
    std::string text;
    for (const Addr addr : addrs)
    {
        text.append(text.empty() ? "" : ",").append(ShowAddr(addr));
    }
    return text.empty() ? "none" : text;
}

template <typename Items, typename Show>
std::string
ShowItems(const Items& items, Show show)
{
    std::ostringstream text;
    const char* separator = "";
    for (const auto& item : items)
    {
        show(text << std::exchange(separator, " "), item);
    }
    return "[" + text.str() + "]";
}

inline std::string
ShowTime(Duration span)
{
    return std::to_string(static_cast<double>(span.Get()) / 1e9) + "s";
}

inline const char*
ShowState(State state, std::initializer_list<const char*> names)
{
    return names.begin()[state.Get()];
}

} // namespace ns3::hopsmith::rt

#endif // HOPSMITH_SHOW_H
