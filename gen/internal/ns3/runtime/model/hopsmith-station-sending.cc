// How a Station feeds its frames to the MAC, and learns what became of them.

#include "hopsmith-station.h"

#include "ns3/abort.h"
#include "ns3/ipv4-route.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::hopsmith
{

void
Station::Enqueue(Outgoing item)
{
    item.queuedAt = Simulator::Now();
    if (const std::optional<Outgoing> lost = m_outbox.Push(std::move(item)))
    {
        Discard(*lost);
    }
}

void
Station::Discard(const Outgoing& item)
{
    if (item.IsData())
    {
        Drop(item.packet, "queue-full");
    }
    else
    {
        Count("messages-lost-to-full-queue");
    }
}

void
Station::Feed()
{
    while (!m_stopped && !IsOff() && !m_setup.link->IsBusy())
    {
        const std::optional<Link::Ticket> ticket = m_outbox.Issue();
        if (!ticket)
        {
            return;
        }
        Transmit(*m_outbox.InHand(*ticket), *ticket);
    }
}

void
Station::Transmit(const Outgoing& item, Link::Ticket ticket)
{
    const Ipv4Address to(item.to.Get());
    const rt::Transport transport = m_setup.protocol.transport;
    Datagram datagram = item.IsData() ? WrapPacket(item.packet, transport)
                                      : WrapMessage(item.message, item.ends, item.ttl, transport);
    datagram.ip.SetTos(item.tos);
    // IP would cut it up, and no neighbour could read the pieces.
    const uint32_t size = datagram.ip.GetSerializedSize() + datagram.payload->GetSize();
    NS_ABORT_MSG_IF(size > m_device->GetMtu() &&
                        (!item.IsData() || HasHeader() || IsInTransit(item.packet)),
                    m_setup.protocol.name << " must send " << size << " bytes in one frame, but "
                                          << m_self << " has an MTU of " << m_device->GetMtu());
    TraceLeaving(item, datagram);
    const auto route = Create<Ipv4Route>();
    route->SetSource(datagram.ip.GetSource());
    route->SetDestination(datagram.ip.GetDestination());
    route->SetGateway(to);
    route->SetOutputDevice(m_device);

    const bool isRelayed = item.IsData() && !m_setup.ip.forward.IsNull() &&
                           m_setup.ipv4->GetInterfaceForAddress(datagram.ip.GetSource()) < 0;
    const uint8_t attenuation = item.packet.attenuation.Get();
    m_setup.link->Follow({datagram.payload, to.IsBroadcast(), attenuation, ticket}, [&] {
        if (!isRelayed)
        {
            m_setup.ipv4->SendWithHeader(datagram.payload->Copy(), datagram.ip, route);
            return;
        }
        // IP's own forwarding fires the traces that FlowMonitor counts, and lowers the TTL again.
        datagram.ip.SetTtl(datagram.ip.GetTtl() + 1);
        m_setup.ip.forward(route, datagram.payload, datagram.ip);
    });
    if (m_setup.link->IsBusy())
    {
        m_neighbors.Urge(to, m_setup.link->patience.arpWait);
    }
}

void
Station::Unanswered(Link::Ticket ticket)
{
    Outgoing* item = m_outbox.InHand(ticket);
    if (!item)
    {
        return;
    }
    const uint8_t attempts = ++item->attempts;
    if (m_core.attemptFailed.IsBound())
    {
        Handle({.kind = rt::Input::AttemptFailure, .neighbor = item->to, .attempts = attempts});
    }
}

void
Station::Settle(const std::vector<Link::Result>& results)
{
    // These go back first, and in order, so that the protocol can reclaim them after a failure.
    for (auto result = results.rbegin(); result != results.rend(); ++result)
    {
        const Outgoing* item = m_outbox.InHand(result->ticket);
        if (item && result->outcome == Link::Outcome::Returned)
        {
            m_neighbors.Forgive(Ipv4Address(item->to.Get()));
            m_outbox.PutBack(result->ticket);
        }
    }
    for (const auto& [ticket, outcome] : results)
    {
        const std::optional<Outgoing> item = m_outbox.Finish(ticket);
        if (!item)
        {
            continue;
        }
        // A frame that ARP has let pass is with a queue disc, which will send it or report its
        // loss.
        const Ipv4Address to(item->to.Get());
        const bool isBroken = outcome == Link::Outcome::Failed ||
                              outcome == Link::Outcome::Unresolved ||
                              (outcome == Link::Outcome::Delayed && m_neighbors.IsUnresolved(to));
        if (isBroken && !to.IsBroadcast())
        {
            m_neighbors.Forgive(to);
            m_setup.traces.linkBreak(to);
            Handle({.kind = rt::Input::FrameFailure, .neighbor = item->to, .packet = item->packet});
        }
        else if (outcome == Link::Outcome::Congested)
        {
            Discard(*item);
        }
        else if (outcome == Link::Outcome::Sent && !to.IsBroadcast() &&
                 m_core.frameSucceeded.IsBound())
        {
            Handle({.kind = rt::Input::FrameSuccess,
                    .neighbor = item->to,
                    .attempts = item->attempts + 1,
                    .wait = (Simulator::Now() - item->queuedAt).GetNanoSeconds(),
                    .packet = item->packet});
        }
    }
    Feed();
}

} // namespace ns3::hopsmith
