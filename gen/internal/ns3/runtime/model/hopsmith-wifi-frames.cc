#include "hopsmith-wifi-frames.h"

#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"

#include <algorithm>
#include <utility>

namespace ns3::hopsmith
{

namespace
{

using Outcome = Link::Outcome;

auto
GravityOf(Outcome outcome)
{
    static constexpr Outcome kOrder[] = {Outcome::Sent,
                                         Outcome::Congested,
                                         Outcome::Returned,
                                         Outcome::Failed};
    return std::find(std::begin(kOrder), std::end(kOrder), outcome) - kOrder;
}

bool
Contains(const std::vector<Mac48Address>& list, Mac48Address address)
{
    return std::find(list.begin(), list.end(), address) != list.end();
}

/// Whether the MAC has made an item out of one that it has just dequeued.
bool
IsMadeFrom(const WifiMpdu& item, const WifiMpdu& part)
{
    const uint64_t uid = part.GetPacket()->GetUid();
    if (item.begin() != item.end())
    {
        return &item == &part || std::prev(item.end())->first->GetUid() == uid;
    }
    return item.IsFragment() && item.GetPacket()->GetUid() == uid;
}

} // namespace

Mac48Address
WifiFrames::Item::Receiver() const
{
    return mpdu ? mpdu->GetHeader().GetAddr1() : Mac48Address();
}

WifiFrames::WifiFrames(Link& link,
                       Ptr<WifiMac> mac,
                       bool hasBlockAcks,
                       std::function<void(Link::Ticket)> onDone)
    : m_link(link),
      m_mac(mac),
      m_onDone(std::move(onDone))
{
    if (hasBlockAcks)
    {
        m_agreements.emplace(mac);
    }
    for (const AcIndex category :
         mac->GetQosSupported() ? std::vector{AC_BE, AC_BK, AC_VI, AC_VO} : std::vector{AC_BE_NQOS})
    {
        const Ptr<WifiMacQueue> queue = mac->GetTxopQueue(category);
        ConnectWifi(queue, "Enqueue", &WifiFrames::Enqueued, this);
        ConnectWifi(queue, "Dequeue", &WifiFrames::Dequeued, this);
        ConnectWifi(queue, "DropBeforeEnqueue", &WifiFrames::Refused, this);
        ConnectWifi(queue, "DropAfterDequeue", &WifiFrames::Discarded, this);
        ConnectWifi(queue, "Expired", &WifiFrames::Discarded, this);
    }
    ConnectWifi(mac, "DroppedMpdu", &WifiFrames::Dropped, this);
    const Ptr<WifiRemoteStationManager> manager = mac->GetWifiRemoteStationManager();
    ConnectWifi(manager, "MacTxDataFailed", &WifiFrames::DataFailed, this);
    ConnectWifi(manager, "MacTxRtsFailed", &WifiFrames::RtsFailed, this);
    ConnectWifi(manager, "MacTxFinalDataFailed", &WifiFrames::GaveUp, this);
    ConnectWifi(manager, "MacTxFinalRtsFailed", &WifiFrames::GaveUp, this);
}

void
WifiFrames::Follow(const Link::Departure& departure, const std::function<void()>& send)
{
    m_descending = departure;
    send();
    if (m_descending)
    {
        m_descentTimeout = Simulator::Schedule(m_link.patience.arpWait,
                                               &WifiFrames::StopDescent,
                                               this,
                                               Outcome::Delayed);
    }
}

bool
WifiFrames::IsDescending() const
{
    return m_descending.has_value();
}

void
WifiFrames::StopDescent(Outcome outcome)
{
    m_descentTimeout.Cancel();
    m_left.push_back({nullptr, {m_descending->ticket}, outcome});
    m_descending.reset();
    SettleSoon();
}

void
WifiFrames::Interrupt()
{
    if (m_descending)
    {
        StopDescent(Outcome::Returned);
    }
    for (auto& [mpdu, item] : m_queued)
    {
        item.interrupted = true;
    }
    for (Item& item : m_left)
    {
        item.interrupted = true;
    }
    silences.EndAll();
    if (m_agreements && m_mac->GetWifiPhy()->IsStateOff())
    {
        for (const Item& item : std::vector(m_left))
        {
            if (item.mpdu)
            {
                m_agreements->SkipFlushed(*item.mpdu);
            }
        }
    }
}

void
WifiFrames::Enqueued(Ptr<const WifiMpdu> mpdu)
{
    Item item{mpdu, {}};
    for (auto part = m_left.begin(); part != m_left.end();)
    {
        if (part->mpdu && part->outcome == Outcome::Sent && IsMadeFrom(*mpdu, *part->mpdu))
        {
            item.tickets.insert(item.tickets.end(), part->tickets.begin(), part->tickets.end());
            item.interrupted = item.interrupted || part->interrupted;
            part = m_left.erase(part);
        }
        else
        {
            ++part;
        }
    }
    if (item.tickets.empty() && m_descending &&
        m_descending->packet->GetUid() == mpdu->GetPacket()->GetUid())
    {
        item.tickets.push_back(m_descending->ticket);
        m_descending.reset();
        if (!m_descentTimeout.IsExpired())
        {
            m_descentTimeout.Cancel();
            Simulator::ScheduleNow(&WifiFrames::ReportReady, this);
        }
    }
    if (!item.tickets.empty())
    {
        m_queued.emplace(PeekPointer(mpdu), std::move(item));
    }
}

void
WifiFrames::Dequeued(Ptr<const WifiMpdu> mpdu)
{
    if (auto entry = m_queued.extract(PeekPointer(mpdu)))
    {
        m_left.push_back(std::move(entry.mapped()));
        SettleSoon();
    }
}

// The trace sources overlap, in an order that varies, so the gravest outcome stands.
void
WifiFrames::Conclude(Ptr<const WifiMpdu> mpdu, Outcome outcome)
{
    Dequeued(mpdu);
    const auto item = std::find_if(m_left.rbegin(), m_left.rend(), [&](const Item& each) {
        return each.mpdu == mpdu;
    });
    if (item != m_left.rend() && GravityOf(outcome) > GravityOf(item->outcome))
    {
        item->outcome = outcome;
    }
}

void
WifiFrames::Refused(Ptr<const WifiMpdu> mpdu)
{
    Enqueued(mpdu);
    Discarded(mpdu);
}

void
WifiFrames::Discarded(Ptr<const WifiMpdu> mpdu)
{
    Conclude(mpdu, Outcome::Congested);
}

// Under block acks the MAC's retry counters mean nothing: they outlive the frames that raised them.
Outcome
WifiFrames::AtRetryLimit() const
{
    return m_agreements ? Outcome::Returned : Outcome::Failed;
}

void
WifiFrames::Dropped(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu)
{
    Conclude(mpdu,
             reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT ? AtRetryLimit() : Outcome::Congested);
}

void
WifiFrames::GaveUp(Mac48Address neighbor)
{
    m_abandoned.push_back(neighbor);
    SettleSoon();
}

// A missing block ack is asked for again until the frames expire.
void
WifiFrames::DataFailed(Mac48Address neighbor)
{
    Unanswered(neighbor, m_agreements.has_value());
}

// Some versions repeat an RTS until the frame expires: it raises one counter, and they check
// another.
void
WifiFrames::RtsFailed(Mac48Address neighbor)
{
    Unanswered(neighbor, true);
}

void
WifiFrames::Unanswered(Mac48Address neighbor, bool isEndless)
{
    const std::vector<Ptr<const WifiMpdu>> queued = QueuedFor(neighbor);
    if (queued.empty())
    {
        silences.End(neighbor);
        return;
    }
    const Link::Ticket oldest = m_queued.at(PeekPointer(queued.front())).tickets.front();
    Simulator::ScheduleNow(&WifiFrames::ReportUnanswered, this, oldest);
    if (isEndless && silences.Count(neighbor, m_link.patience.silence))
    {
        m_silent.push_back(neighbor);
        SettleSoon();
    }
}

/// Oldest first.
std::vector<Ptr<const WifiMpdu>>
WifiFrames::QueuedFor(Mac48Address neighbor) const
{
    std::map<Link::Ticket, Ptr<const WifiMpdu>> byAge;
    for (const auto& [mpdu, item] : m_queued)
    {
        if (item.Receiver() == neighbor && mpdu->IsQueued())
        {
            byAge[item.tickets.front()] = item.mpdu;
        }
    }
    std::vector<Ptr<const WifiMpdu>> queued;
    for (const auto& [ticket, mpdu] : byAge)
    {
        queued.push_back(mpdu);
    }
    return queued;
}

// Expiry is the one way out of the queue that also moves a block ack agreement past the frame.
void
WifiFrames::Withdraw(Ptr<const WifiMpdu> mpdu, Outcome outcome)
{
    Conclude(mpdu, outcome);
    if (mpdu->IsQueued())
    {
        m_mac->GetTxopQueue(mpdu->GetQueueAc())->TtlExceeded(mpdu, Time::Max());
    }
}

void
WifiFrames::GiveUpOn(Mac48Address neighbor)
{
    // The MAC may have let go of a frame itself, at this very attempt.
    for (Item& item : m_left)
    {
        if (item.Receiver() == neighbor && item.outcome != Outcome::Sent)
        {
            item.outcome = Outcome::Failed;
            return;
        }
    }
    if (const auto queued = QueuedFor(neighbor); !queued.empty())
    {
        // What the MAC does when it gives up.
        const Ptr<const WifiMpdu> oldest = queued.front();
        const Ptr<Txop> txop = m_mac->GetQosSupported()
                                   ? Ptr<Txop>(m_mac->GetQosTxop(oldest->GetQueueAc()))
                                   : m_mac->GetTxop();
        m_mac->GetWifiRemoteStationManager()->ReportFinalRtsFailed(oldest->GetHeader());
        txop->ResetCw(0);
        Withdraw(oldest, Outcome::Failed);
    }
}

// The frames behind a failed one would each spend their own attempts on the same neighbour.
void
WifiFrames::WithdrawBehindFailures()
{
    for (size_t i = 0; i < m_left.size(); i++)
    {
        if (m_left[i].outcome != Outcome::Failed)
        {
            continue;
        }
        for (const auto& mpdu : QueuedFor(m_left[i].Receiver()))
        {
            Withdraw(mpdu, Outcome::Returned);
        }
    }
}

void
WifiFrames::SettleSoon()
{
    if (!std::exchange(m_settling, true))
    {
        Simulator::ScheduleNow(&WifiFrames::Settle, this);
    }
}

void
WifiFrames::FindFailures()
{
    const std::vector<Mac48Address> abandoned = std::exchange(m_abandoned, {});
    for (Item& item : m_left)
    {
        // Of a frame at the retry limit, 802.11p says nothing, and an agreement that it is old.
        const Outcome unclear = m_agreements ? Outcome::Congested : Outcome::Sent;
        if (item.outcome == unclear && Contains(abandoned, item.Receiver()))
        {
            item.outcome = AtRetryLimit();
        }
    }
    // Frames must stay in the queue while the MAC may be sending them.
    const std::vector<Mac48Address> silent = std::exchange(m_silent, {});
    if (!m_mac->GetWifiPhy()->IsStateTx())
    {
        for (const Mac48Address neighbor : silent)
        {
            GiveUpOn(neighbor);
        }
        WithdrawBehindFailures();
    }
}

void
WifiFrames::Settle()
{
    FindFailures();
    m_settling = false;

    const Ptr<WifiPhy> phy = m_mac->GetWifiPhy();
    std::vector<Link::Result> results;
    std::vector<Mac48Address> broken;
    for (const Item& item : std::exchange(m_left, {}))
    {
        // A broadcast leaves the queue as it begins.
        if (item.outcome == Outcome::Sent && item.Receiver().IsGroup() && phy->IsStateTx())
        {
            const std::vector<Link::Result> sent{{item.tickets.front(), Outcome::Sent}};
            Simulator::Schedule(phy->GetDelayUntilIdle(), &WifiFrames::Report, this, sent);
            continue;
        }
        const bool isLost = item.outcome == Outcome::Congested && item.interrupted;
        const bool isFailed = item.outcome == Outcome::Failed;
        const size_t first = results.size();
        for (const Link::Ticket ticket : item.tickets)
        {
            results.push_back({ticket, isLost || isFailed ? Outcome::Returned : item.outcome});
        }
        // A link breaks once, however many frames were on it.
        if (isFailed && !Contains(broken, item.Receiver()))
        {
            results[first].outcome = Outcome::Failed;
            broken.push_back(item.Receiver());
        }
        if (isFailed || item.outcome == Outcome::Sent)
        {
            silences.End(item.Receiver());
        }
    }
    Report(std::move(results));
}

void
WifiFrames::Report(std::vector<Link::Result> results)
{
    if (results.empty())
    {
        return;
    }
    for (const Link::Result& result : results)
    {
        m_onDone(result.ticket);
    }
    m_link.onSettled(results);
}

void
WifiFrames::ReportUnanswered(Link::Ticket ticket)
{
    m_link.onUnanswered(ticket);
}

void
WifiFrames::ReportReady()
{
    m_link.onReady();
}

} // namespace ns3::hopsmith
