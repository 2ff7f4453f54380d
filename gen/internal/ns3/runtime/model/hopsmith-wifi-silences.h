#ifndef HOPSMITH_WIFI_SILENCES_H
#define HOPSMITH_WIFI_SILENCES_H

#include "ns3/mac48-address.h"
#include "ns3/simulator.h"

#include <map>

namespace ns3::hopsmith
{

/**
 * Judges when a neighbour that does not answer is gone, where the MAC's retry limit does not.
 *
 * Attempts alone would not do, since a hidden node's aggregates can outlast seven of them. So the
 * neighbour must also have been quiet for a while.
 */
class WifiSilences
{
  public:
    /// An attempt has failed. Returns whether the neighbour has now had long enough.
    bool Count(Mac48Address neighbor, Time wait)
    {
        const Time now = Simulator::Now();
        Silence& silence = m_silences.try_emplace(neighbor, Silence{now, now}).first->second;
        return ++silence.attempts >= kRetryLimit &&
               (now - silence.lastHeard >= wait || now - silence.since >= kHeardFactor * wait);
    }

    /// The neighbour is there, so it may only be too busy to answer.
    void Heard(Mac48Address neighbor)
    {
        if (const auto silence = m_silences.find(neighbor); silence != m_silences.end())
        {
            silence->second.lastHeard = Simulator::Now();
        }
    }

    void End(Mac48Address neighbor)
    {
        m_silences.erase(neighbor);
    }

    void EndAll()
    {
        m_silences.clear();
    }

  private:
    /// The default of 802.11.
    static constexpr int kRetryLimit = 7;
    /// How many times as long a neighbour gets that is heard. It may be busy, but the link may also
    /// work one way only, or only for slow control frames.
    static constexpr int kHeardFactor = 5;

    struct Silence
    {
        Time since;
        Time lastHeard;
        int attempts{0};
    };

    std::map<Mac48Address, Silence> m_silences;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_WIFI_SILENCES_H
