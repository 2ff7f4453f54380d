#ifndef HOPSMITH_WIFI_POWER_H
#define HOPSMITH_WIFI_POWER_H

#include "hopsmith-link.h"

#include "ns3/simulator.h"
#include "ns3/wifi-phy.h"

#include <map>
#include <set>

namespace ns3::hopsmith
{

/// A PHY has one power for all frames. This keeps it at the most that any frame in the MAC wants.
class WifiPower
{
  public:
    explicit WifiPower(Ptr<WifiPhy> phy)
        : m_phy(phy)
    {
    }

    void Hold(Link::Ticket ticket, uint8_t attenuation)
    {
        m_held[ticket] = m_wanted.insert(attenuation);
        Apply();
    }

    void Release(Link::Ticket ticket)
    {
        m_wanted.erase(m_held.extract(ticket).mapped());
        Apply();
    }

    /// The frame that has just arrived gets a CTS or an acknowledgement, which needs all the power.
    void AnswerAtFullPower()
    {
        m_answeringUntil = Simulator::Now() + m_phy->GetSifs() + MicroSeconds(1);
        Apply();
    }

  private:
    void Apply()
    {
        const int wanted = m_wanted.empty() ? 0 : *m_wanted.begin();
        const int now = Simulator::Now() < m_answeringUntil ? 0 : wanted;
        if (now != m_applied)
        {
            m_phy->SetTxPowerStart(m_phy->GetTxPowerStart() + m_applied - now);
            m_phy->SetTxPowerEnd(m_phy->GetTxPowerEnd() + m_applied - now);
            m_applied = now;
        }
        if (now != wanted)
        {
            Simulator::Schedule(m_answeringUntil - Simulator::Now(), &WifiPower::Apply, this);
        }
    }

    const Ptr<WifiPhy> m_phy;
    /// The attenuations of the frames in the MAC, in dB.
    std::multiset<int> m_wanted;
    std::map<Link::Ticket, std::multiset<int>::iterator> m_held;
    int m_applied{0};
    Time m_answeringUntil;
};

} // namespace ns3::hopsmith

#endif // HOPSMITH_WIFI_POWER_H
