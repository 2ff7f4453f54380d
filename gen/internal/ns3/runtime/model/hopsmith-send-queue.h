#ifndef HOPSMITH_SEND_QUEUE_H
#define HOPSMITH_SEND_QUEUE_H

#include "hopsmith-values.h"

#include <deque>
#include <optional>

namespace ns3::hopsmith
{

/// A control message or, if its packet has a datagram, a data packet.
struct Outgoing
{
    rt::Addr to{};
    rt::Flow ends{};
    rt::U8 ttl{};
    rt::Bytes message{};
    rt::Packet packet{};

    bool IsData() const
    {
        return packet.datagram != nullptr;
    }
};

/**
 * Holds what waits for the MAC: control messages first, and otherwise in order of arrival.
 *
 * The MAC gets one frame at a time, since its own queue has no priorities and gives nothing back.
 */
class SendQueue
{
  public:
    /// As in ns-2 and in the Go simulator.
    static constexpr size_t kCapacity = 50;

    /// Adds an item. If that overfills the queue, it removes the last one and returns it.
    std::optional<Outgoing> Push(Outgoing item)
    {
        auto at = m_items.end();
        while (!item.IsData() && at != m_items.begin() && std::prev(at)->IsData())
        {
            --at;
        }
        m_items.insert(at, std::move(item));
        if (m_items.size() <= kCapacity)
        {
            return std::nullopt;
        }
        Outgoing last = std::move(m_items.back());
        m_items.pop_back();
        return last;
    }

    std::optional<Outgoing> Pop()
    {
        if (m_items.empty())
        {
            return std::nullopt;
        }
        Outgoing first = std::move(m_items.front());
        m_items.pop_front();
        return first;
    }

    /// Removes all that is queued for a neighbour, and returns its data packets.
    std::vector<rt::Packet> Reclaim(rt::Addr neighbor)
    {
        std::vector<rt::Packet> packets;
        for (auto it = m_items.begin(); it != m_items.end();)
        {
            if (it->to == neighbor && it->IsData())
            {
                packets.push_back(it->packet);
            }
            it = it->to == neighbor ? m_items.erase(it) : std::next(it);
        }
        return packets;
    }

  private:
    std::deque<Outgoing> m_items;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_SEND_QUEUE_H
