#ifndef HOPSMITH_WIFI_FRAMES_H
#define HOPSMITH_WIFI_FRAMES_H

#include "hopsmith-link.h"
#include "hopsmith-wifi-agreements.h"
#include "hopsmith-wifi-silences.h"

#include "ns3/event-id.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-mpdu.h"

#include <unordered_map>

namespace ns3::hopsmith
{

/// Connects a method to a trace source of Wi-Fi's.
template <typename Class, typename Method>
void
ConnectWifi(Ptr<Object> source, const char* name, Method method, Class* object)
{
    const bool found = source->TraceConnectWithoutContext(name, MakeCallback(method, object));
    NS_ABORT_MSG_UNLESS(found,
                        "Hopsmith needs the trace source " << name << ", which "
                                                           << source->GetInstanceTypeId().GetName()
                                                           << " does not have");
}

/**
 * Finds out what becomes of the frames that a link gives to a Wi-Fi MAC.
 *
 * It watches the MAC's queues, which a frame leaves only when the MAC is done with it, because not
 * every MAC reports acknowledgements: 802.11p's does not. The MAC reports in mid-change, so the
 * link hears of it in an event of its own.
 */
class WifiFrames
{
  public:
    /// \param onDone hears of each ticket just before the link's own callback
    WifiFrames(Link& link,
               Ptr<WifiMac> mac,
               bool hasBlockAcks,
               std::function<void(Link::Ticket)> onDone);

    void Follow(const Link::Departure& departure, const std::function<void()>& send);
    /// Whether a frame is still above the MAC: with ARP, or in a queue disc.
    bool IsDescending() const;
    /// The radio has been switched off or put to sleep. What the MAC loses by that is returned.
    void Interrupt();

    /// The link tells it of the frames that the radio hears.
    WifiSilences silences;

  private:
    /// An item of a MAC's queue, which has several tickets if it is an A-MSDU.
    struct Item
    {
        Ptr<const WifiMpdu> mpdu;
        std::vector<Link::Ticket> tickets;
        Link::Outcome outcome{Link::Outcome::Sent};
        bool interrupted{false};

        Mac48Address Receiver() const;
    };

    // These hear the trace sources.
    void Enqueued(Ptr<const WifiMpdu> mpdu);
    void Dequeued(Ptr<const WifiMpdu> mpdu);
    void Refused(Ptr<const WifiMpdu> mpdu);
    void Discarded(Ptr<const WifiMpdu> mpdu);
    void Dropped(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu);
    void DataFailed(Mac48Address neighbor);
    void RtsFailed(Mac48Address neighbor);
    void GaveUp(Mac48Address neighbor);

    Link::Outcome AtRetryLimit() const;
    void Conclude(Ptr<const WifiMpdu> mpdu, Link::Outcome outcome);
    void Unanswered(Mac48Address neighbor, bool isEndless);
    void StopDescent(Link::Outcome outcome);
    std::vector<Ptr<const WifiMpdu>> QueuedFor(Mac48Address neighbor) const;
    void Withdraw(Ptr<const WifiMpdu> mpdu, Link::Outcome outcome);
    void GiveUpOn(Mac48Address neighbor);
    void WithdrawBehindFailures();

    void SettleSoon();
    void FindFailures();
    void Settle();
    void Report(std::vector<Link::Result> results);
    void ReportUnanswered(Link::Ticket ticket);
    void ReportReady();

    Link& m_link;
    const Ptr<WifiMac> m_mac;
    const std::function<void(Link::Ticket)> m_onDone;
    /// Set if the MAC has block acks.
    std::optional<WifiAgreements> m_agreements;

    std::optional<Link::Departure> m_descending;
    EventId m_descentTimeout;
    std::unordered_map<const WifiMpdu*, Item> m_queued;
    /// What has left the queues in this instant.
    std::vector<Item> m_left;
    /// The neighbours that the MAC has given up on in this instant.
    std::vector<Mac48Address> m_abandoned;
    /// Those that it has not, though they have had long enough.
    std::vector<Mac48Address> m_silent;
    bool m_settling{false};
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_WIFI_FRAMES_H
